// A loop is vectorised if it only stores to consecutive elements, all of one size, values that are
// computed lane by lane from such elements and from invariants. Each lane does just what an
// iteration did, so results are the same to the bit.
//
// A vector of iterations does one access for all its lanes before the next access. That differs
// from the loop only if a later access, in an earlier lane, touches the same bytes as an earlier
// access, and one of them writes. Where that is possible it is tested before the loop.
#include "codegen/opt/loops/vectorizer.hpp"

#include <algorithm>
#include <unordered_set>

#include "codegen/opt/analysis/aliasing.hpp"
#include "codegen/opt/loops/wide_loop.hpp"

namespace codegen::opt {
namespace {

using ir::Condition;
using ir::Opcode;
using ir::Type;
using ir::Value;

constexpr int64_t kVectorSize = 16;
constexpr int64_t kVectorsPerTrip = 2;
// A shorter loop gains little, and often loads what scalar stores have only just written.
constexpr int64_t kMinVectorIterations = 16;
constexpr size_t kMaxVectorizedSize = 64;
constexpr size_t kMaxOverlapTests = 8;

Type vector_of(Type lane) {
  return lane == Type::Int ? Type::I64x2 : lane == Type::F32 ? Type::F32x4 : Type::F64x2;
}

class Vectorizer {
 public:
  Vectorizer(const LoopNest& nest, Loop loop, const Inductions& inductions)
      : nest_(nest),
        loop_(loop),
        function_(nest.function()),
        inductions_(inductions),
        body_(function_[nest.header(loop)]) {}

  bool plan() { return plan_parameters() && plan_instructions() && plan_overlap_tests(); }

  void emit(const TripCount& count) {
    const int64_t width = kVectorsPerTrip * kVectorSize / lane_size_;
    WideLoop wide(nest_, loop_, count, width, std::max(width, kMinVectorIterations));
    LoopGate& builder = wide.builder();
    for (const Hazard& hazard : hazards_) require_no_overlap(builder, hazard);
    splat_invariants(builder);

    std::vector<Value> carried = wide.begin_body(wide.initial_values());
    ir::Cloner first_lane(function_);
    for (size_t index = 0; index < carried.size(); ++index) {
      first_lane.substitute(body_.parameters[index], carried[index]);
    }
    for (const Value value : body_.instructions) {
      if (inductions_.of(value)) first_lane.copy_instruction(value, builder.block());
    }
    for (int64_t vector = 0; vector < kVectorsPerTrip; ++vector) {
      for (const Value value : operations_) emit_operation(builder, value, first_lane, vector);
    }
    for (size_t index = 0; index < carried.size(); ++index) {
      const Value distance = steps_[index].scaled(width).emit(builder);
      carried[index] = builder.binary(Opcode::Add, carried[index], distance);
    }
    wide.end_body(carried);
    wide.resume(carried);
  }

 private:
  struct Access {
    Value base;
    ir::Region region;
    Polynomial start;  // From the base, in the first iteration.
    bool writes;
  };
  // Two accesses conflict if their bases are the same and `distance` is from 1 to kVectorSize - 1.
  struct Hazard {
    Value earlier_base;
    Value later_base;
    Polynomial distance;
  };

  bool plan_parameters() {
    return std::ranges::all_of(body_.parameters, [&](Value parameter) {
      const std::optional<Recurrence> recurrence = inductions_.of(parameter);
      if (recurrence) steps_.push_back(recurrence->step);
      return recurrence.has_value();
    });
  }

  // Backwards, from the stores to what they need. The rest matters only in the last iteration.
  bool plan_instructions() {
    for (auto value = body_.instructions.rbegin() + 1; value != body_.instructions.rend();
         ++value) {
      const ir::Instruction& instruction = function_[*value];
      if (!is_store(instruction.opcode) && !needed_.contains(*value)) {
        if (instruction.opcode == Opcode::Load || ir::has_trait(instruction.opcode, ir::kPure))
          continue;
        return false;
      }
      if (is_access(instruction.opcode) && !plan_access(instruction)) return false;
      operations_.push_back(*value);
      for (const Value operand : lane_operands(instruction)) needed_.insert(operand);
    }
    std::ranges::reverse(operations_);
    std::ranges::reverse(accesses_);
    return !accesses_.empty() &&
           std::ranges::none_of(body_.parameters, [&](Value x) { return needed_.contains(x); }) &&
           std::ranges::all_of(operations_, [&](Value x) { return has_vector_form(function_[x]); });
  }

  static std::span<const Value> lane_operands(const ir::Instruction& instruction) {
    return std::span(instruction.operands).subspan(is_access(instruction.opcode) ? 2 : 0);
  }

  bool plan_access(const ir::Instruction& access) {
    const Value base = access.operands[0];
    const Type type = accessed_type(function_, access);
    const int64_t size = ir::size_in_bytes(type, access.width);
    const std::optional<Recurrence> index = inductions_.of(access.operands[1]);
    if (accesses_.empty()) lane_size_ = size;
    if (size != lane_size_ || !index || index->step != size || type == Type::Ref ||
        ir::is_vector(type) || function_[base].type != Type::Ref ||
        !nest_.is_invariant(loop_, base)) {
      return false;
    }
    accesses_.push_back(
        {base, access.region(), index->start + access.immediate, is_store(access.opcode)});
    return true;
  }

  bool has_vector_form(const ir::Instruction& instruction) const {
    using enum Opcode;
    switch (instruction.opcode) {
      case Add:
      case Sub: return lane_size_ == sizeof(int64_t);
      case Load:
      case Store:
      case Initialize:
      case And:
      case Or:
      case Xor:
      case FAdd:
      case FSub:
      case FMul:
      case FDiv:
      case FNeg:
      case Sqrt: return true;
      default: return false;
    }
  }

  bool plan_overlap_tests() {
    for (auto later = accesses_.begin(); later != accesses_.end(); ++later) {
      for (const Access& earlier : std::span(accesses_.begin(), later)) {
        if (earlier.region != later->region || !(earlier.writes || later->writes)) continue;
        const Polynomial distance = later->start - earlier.start;
        if (const std::optional<int64_t> bytes = distance.as_constant()) {
          if (*bytes <= 0 || *bytes >= kVectorSize) continue;
          if (earlier.base == later->base) return false;
        }
        hazards_.push_back({earlier.base, later->base, distance});
      }
    }
    return hazards_.size() <= kMaxOverlapTests;
  }

  static void require_no_overlap(LoopGate& gate, const Hazard& hazard) {
    const Value differ = gate.compare(Condition::NotEqual, hazard.earlier_base, hazard.later_base);
    const Value apart =
        gate.compare(Condition::AboveOrEqual, (hazard.distance - 1).emit(gate), kVectorSize - 1);
    gate.require(gate.binary(Opcode::Or, differ, apart));
  }

  void splat_invariants(ir::Builder& builder) {
    for (const Value value : operations_) {
      const ir::Instruction instruction = function_[value];
      for (const Value operand : lane_operands(instruction)) {
        if (nest_.is_invariant(loop_, operand) && !vectors_.contains(operand)) {
          vectors_[operand] = splat(builder, operand);
        }
      }
    }
  }

  Value splat(ir::Builder& builder, Value scalar) const {
    const Type type = builder.type_of(scalar);
    if (type == Type::Int && lane_size_ < 8) {
      const uint64_t lane_mask = (uint64_t{1} << (8 * lane_size_)) - 1;
      const Value lane = builder.binary(Opcode::And, scalar, static_cast<int64_t>(lane_mask));
      scalar = builder.binary(Opcode::Mul, lane, static_cast<int64_t>(UINT64_MAX / lane_mask));
    }
    return builder.convert(Opcode::Splat, vector_of(type), scalar);
  }

  void emit_operation(ir::Builder& builder, Value value, ir::Cloner& first_lane, int64_t vector) {
    ir::Instruction operation = function_[value];
    const bool accesses = is_access(operation.opcode);
    if (accesses) {
      operation.operands[1] = first_lane.copy_of(operation.operands[1]);
      operation.immediate += vector * kVectorSize;
      operation.width = ir::Width::Full;
    }
    for (Value& operand : std::span(operation.operands).subspan(accesses ? 2 : 0)) {
      operand = vectors_.at(operand);
    }
    if (operation.type != Type::Void) operation.type = vector_of(operation.type);
    vectors_[value] = builder.append(std::move(operation));
  }

  const LoopNest& nest_;
  Loop loop_;
  ir::Function& function_;
  const Inductions& inductions_;
  const ir::BasicBlock body_;

  int64_t lane_size_ = 0;
  std::vector<Polynomial> steps_;     // Of the parameters.
  std::unordered_set<Value> needed_;  // As vectors.
  std::vector<Value> operations_;
  std::vector<Access> accesses_;
  std::vector<Hazard> hazards_;
  std::unordered_map<Value, Value> vectors_;
};

}  // namespace

bool vectorize(LoopEditor& editor, Loop loop, const Inductions& inductions,
               const TripCount& count) {
  const size_t size = count_instructions(editor.function(), editor.blocks(loop));
  if (size > kMaxVectorizedSize) return false;
  Vectorizer vectorizer(editor, loop, inductions);
  if (!vectorizer.plan() || !editor.try_to_grow(size * kVectorsPerTrip)) return false;
  vectorizer.emit(count);
  return true;
}

}  // namespace codegen::opt
