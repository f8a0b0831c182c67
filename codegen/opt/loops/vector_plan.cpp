// A loop can be vectorised if all that it does is to store to consecutive elements, and to combine
// into integer totals, values that are computed lane by lane from such elements and from
// invariants. The elements are all of one size. Each lane does just what an iteration did, so
// results are the same to the bit.
//
// A vector of iterations does one access for all its lanes before the next access. That differs
// from the loop only if a later access, in an earlier lane, touches the same bytes as an earlier
// access, and one of them writes.
#include "codegen/opt/loops/vector_plan.hpp"

#include <algorithm>
#include <cstdint>
#include <optional>
#include <span>
#include <unordered_set>
#include <utility>
#include <vector>

#include "codegen/opt/analysis/aliasing.hpp"

namespace codegen::opt {
namespace {

using ir::Opcode;
using ir::Type;
using ir::Value;

constexpr size_t kMaxVectorizedSize = 64;
constexpr size_t kMaxHazards = 8;

bool is_bitwise(Opcode opcode) {
  return opcode == Opcode::And || opcode == Opcode::Or || opcode == Opcode::Xor;
}

class VectorPlanner {
 public:
  VectorPlanner(const LoopNest& nest, const CountedLoop& counted)
      : nest_(nest),
        loop_(counted.loop),
        function_(nest.function()),
        inductions_(counted.inductions),
        body_(function_[nest.header(loop_)]) {}

  std::optional<VectorPlan> run() {
    if (body_.instructions.size() <= kMaxVectorizedSize && classify_parameters() &&
        select_operations() && fits_lanes() && find_hazards()) {
      return std::move(plan_);
    }
    return std::nullopt;
  }

 private:
  struct Access {
    Value base;
    ir::Region region;
    Polynomial start;  // From the base, in the first iteration.
    bool writes;
  };

  bool classify_parameters() {
    for (size_t index = 0; index < body_.parameters.size(); ++index) {
      const Value parameter = body_.parameters[index];
      if (const std::optional<Recurrence> recurrence = inductions_.of(parameter)) {
        plan_.parameters.emplace_back(recurrence->step);
        continue;
      }
      const ir::Instruction& update = function_[nest_.back_edge(loop_).arguments[index]];
      const bool combines = update.opcode == Opcode::Add || is_bitwise(update.opcode);
      if (!combines || update.type != Type::Int ||
          std::ranges::count(update.operands, parameter) != 1) {
        return false;
      }
      const Value term = update.operands[update.operands[0] == parameter ? 1 : 0];
      plan_.parameters.emplace_back(VectorPlan::Reduction{update.opcode, term});
      needed_.insert(term);
    }
    return true;
  }

  // Backwards, from the stores and terms to what they need. The rest matters only in the last
  // iteration.
  bool select_operations() {
    for (auto value = body_.instructions.rbegin() + 1; value != body_.instructions.rend();
         ++value) {
      const ir::Instruction& instruction = function_[*value];
      if (!is_store(instruction.opcode) && !needed_.contains(*value)) {
        if (!only_gives_value(instruction.opcode)) return false;
        continue;
      }
      if (is_access(instruction.opcode) && !add_access(instruction)) return false;
      plan_.operations.push_back(*value);
      for (const Value operand : VectorPlan::lane_operands(instruction)) needed_.insert(operand);
    }
    std::ranges::reverse(plan_.operations);
    std::ranges::reverse(accesses_);
    return !accesses_.empty() &&
           std::ranges::none_of(body_.parameters, [&](Value x) { return needed_.contains(x); });
  }

  bool add_access(const ir::Instruction& access) {
    const Value base = access.operands[0];
    const Type type = accessed_type(function_, access);
    if (type == Type::Ref || ir::is_vector(type)) return false;
    if (function_[base].type != Type::Ref || !nest_.is_invariant(loop_, base)) return false;
    const int64_t size = ir::size_in_bytes(type, access.width);
    if (accesses_.empty()) plan_.lane_size = size;
    const std::optional<Recurrence> index = inductions_.of(access.operands[1]);
    if (size != plan_.lane_size || !index || index->step != size) return false;
    accesses_.push_back(
        {base, access.region(), index->start + access.immediate, is_store(access.opcode)});
    return true;
  }

  bool fits_lanes() {
    for (const Value value : plan_.operations) {
      if (!has_vector_form(function_[value])) return false;
      if (gives_whole_byte(function_[value])) whole_bytes_.insert(value);
    }
    return std::ranges::all_of(plan_.parameters, [&](const auto& role) {
      const auto* reduction = std::get_if<VectorPlan::Reduction>(&role);
      return !reduction || plan_.lane_size == sizeof(int64_t) ||
             (reduction->opcode == Opcode::Add && whole_bytes_.contains(reduction->term));
    });
  }

  bool has_vector_form(const ir::Instruction& instruction) const {
    using enum Opcode;
    constexpr Opcode kOnFloats[] = {FAdd, FSub, FMul, FDiv, FNeg, Sqrt};
    const Opcode opcode = instruction.opcode;
    if (opcode == Add || opcode == Sub) return plan_.lane_size == sizeof(int64_t);
    if (opcode == Compare) {
      return ir::is_equality(instruction.condition) && takes_whole_bytes(instruction);
    }
    return is_access(opcode) || is_bitwise(opcode) || std::ranges::count(kOnFloats, opcode) != 0;
  }

  // A narrow lane holds the low bits of an Int. These two say when that is all of it.
  bool gives_whole_byte(const ir::Instruction& instruction) const {
    if (instruction.opcode == Opcode::Load) return instruction.width == ir::Width::U8;
    return instruction.type == Type::Int && takes_whole_bytes(instruction);
  }
  bool takes_whole_bytes(const ir::Instruction& instruction) const {
    return plan_.lane_size == 1 && std::ranges::all_of(instruction.operands, [&](Value operand) {
             const std::optional<uint64_t> bits = function_.constant_bits(operand);
             return whole_bytes_.contains(operand) ||
                    (function_[operand].type == Type::Int && bits && *bits <= UINT8_MAX);
           });
  }

  bool find_hazards() {
    for (auto later = accesses_.begin(); later != accesses_.end(); ++later) {
      for (const Access& earlier : std::span(accesses_.begin(), later)) {
        if (earlier.region != later->region || !(earlier.writes || later->writes)) continue;
        const Polynomial distance = later->start - earlier.start;
        if (const std::optional<int64_t> bytes = distance.as_constant()) {
          if (*bytes <= 0 || *bytes >= kVectorSize) continue;
          if (earlier.base == later->base) return false;
        }
        plan_.hazards.push_back({earlier.base, later->base, distance});
      }
    }
    return plan_.hazards.size() <= kMaxHazards;
  }

  const LoopNest& nest_;
  Loop loop_;
  const ir::Function& function_;
  const Inductions& inductions_;
  const ir::BasicBlock& body_;
  VectorPlan plan_;
  std::unordered_set<Value> needed_;  // As vectors.
  std::unordered_set<Value> whole_bytes_;
  std::vector<Access> accesses_;
};

}  // namespace

std::optional<VectorPlan> VectorPlan::of(const LoopNest& nest, const CountedLoop& counted) {
  return VectorPlanner(nest, counted).run();
}

std::span<const Value> VectorPlan::lane_operands(const ir::Instruction& instruction) {
  return std::span(instruction.operands).subspan(is_access(instruction.opcode) ? 2 : 0);
}

}  // namespace codegen::opt
