// Emits what a VectorPlan describes. Addresses are still worked out in scalars, for the first lane.
// Each lane of a reduction keeps a total of its own, and they are combined after the loop.
#include "codegen/opt/loops/vectorizer.hpp"

#include <cstdint>
#include <optional>
#include <span>
#include <unordered_map>
#include <utility>
#include <variant>
#include <vector>

#include "codegen/opt/analysis/aliasing.hpp"
#include "codegen/opt/loops/vector_plan.hpp"

namespace codegen::opt {
namespace {

using ir::Condition;
using ir::Opcode;
using ir::Type;
using ir::Value;

constexpr int64_t kVectorsPerTrip = 2;

Type vector_of(Type lane) {
  return lane == Type::Int ? Type::I64x2 : lane == Type::F32 ? Type::F32x4 : Type::F64x2;
}

class Vectorizer {
 public:
  Vectorizer(const LoopNest& nest, const CountedLoop& counted, const VectorPlan& plan)
      : nest_(nest),
        counted_(counted),
        plan_(plan),
        function_(nest.function()),
        body_(function_[nest.header(counted.loop)]),
        width_(kVectorsPerTrip * kVectorSize / plan.lane_size),
        wide_(nest, counted, width_),
        builder_(wide_.builder()),
        first_lane_(function_) {}

  void run() {
    for (const VectorPlan::Hazard& hazard : plan_.hazards) require_no_overlap(hazard);
    splat_invariants();

    std::vector<Value> carried = wide_.initial_values();
    for_each_reduction([&](size_t index, const VectorPlan::Reduction& reduction) {
      carried[index] = splat(builder_.integer(reduction.opcode == Opcode::And ? -1 : 0));
    });
    carried = wide_.begin_body(carried);
    emit_body(carried);
    wide_.end_body(carried);

    for_each_reduction([&](size_t index, const VectorPlan::Reduction& reduction) {
      const Value total = combine_lanes(reduction.opcode, carried[index]);
      carried[index] = builder_.binary(reduction.opcode, wide_.initial_values()[index], total);
    });
    wide_.resume(carried);
  }

 private:
  template <typename Visit>
  void for_each_reduction(Visit visit) const {
    for (size_t index = 0; index < plan_.parameters.size(); ++index) {
      const auto* reduction = std::get_if<VectorPlan::Reduction>(&plan_.parameters[index]);
      if (reduction) visit(index, *reduction);
    }
  }

  void require_no_overlap(const VectorPlan::Hazard& hazard) {
    const Value differ =
        builder_.compare(Condition::NotEqual, hazard.earlier_base, hazard.later_base);
    const Value gap = (hazard.distance - 1).emit(builder_);
    const Value apart = builder_.compare(Condition::AboveOrEqual, gap, kVectorSize - 1);
    builder_.require(builder_.binary(Opcode::Or, differ, apart));
  }

  void splat_invariants() {
    const auto provide = [&](Value value) {
      if (nest_.is_invariant(counted_.loop, value) && !vectors_.contains(value)) {
        vectors_[value] = splat(value);
      }
    };
    for (const Value value : plan_.operations) {
      const ir::Instruction instruction = function_[value];
      for (const Value operand : VectorPlan::lane_operands(instruction)) provide(operand);
    }
    for_each_reduction([&](size_t, const VectorPlan::Reduction& sum) { provide(sum.term); });
    if (plan_.lane_size == 1) {  // For compare_bytes and widened.
      provide(builder_.integer(0));
      provide(builder_.integer(1));
    }
  }

  // A narrow Int is first repeated across a word.
  Value splat(Value scalar) {
    const Type type = builder_.type_of(scalar);
    if (type == Type::Int && plan_.lane_size != sizeof(int64_t)) {
      const uint64_t lane_mask = (uint64_t{1} << (8 * plan_.lane_size)) - 1;
      const Value lane = builder_.binary(Opcode::And, scalar, static_cast<int64_t>(lane_mask));
      scalar = builder_.binary(Opcode::Mul, lane, static_cast<int64_t>(UINT64_MAX / lane_mask));
    }
    return builder_.convert(Opcode::Splat, vector_of(type), scalar);
  }

  void emit_body(std::vector<Value>& carried) {
    for (size_t index = 0; index < carried.size(); ++index) {
      const auto* step = std::get_if<Polynomial>(&plan_.parameters[index]);
      if (step) first_lane_.substitute(body_.parameters[index], carried[index]);
    }
    for (const Value value : body_.instructions) {
      if (counted_.inductions.of(value)) first_lane_.copy_instruction(value, builder_.block());
    }
    for (int64_t vector = 0; vector < kVectorsPerTrip; ++vector) {
      for (const Value value : plan_.operations) {
        vectors_[value] = emit_operation(function_[value], vector * kVectorSize);
      }
      for_each_reduction([&](size_t index, const VectorPlan::Reduction& reduction) {
        carried[index] = builder_.binary(reduction.opcode, carried[index], widened(reduction.term));
      });
    }
    for (size_t index = 0; index < carried.size(); ++index) {
      if (const auto* step = std::get_if<Polynomial>(&plan_.parameters[index])) {
        carried[index] =
            builder_.binary(Opcode::Add, carried[index], step->scaled(width_).emit(builder_));
      }
    }
  }

  Value emit_operation(ir::Instruction operation, int64_t displacement) {
    const bool accesses = is_access(operation.opcode);
    if (accesses) {
      operation.operands[1] = first_lane_.copy_of(operation.operands[1]);
      operation.immediate += displacement;
      operation.width = ir::Width::Full;
    }
    for (Value& operand : std::span(operation.operands).subspan(accesses ? 2 : 0)) {
      operand = vectors_.at(operand);
    }
    if (operation.opcode == Opcode::Compare) return compare_bytes(operation);
    if (operation.type != Type::Void) operation.type = vector_of(operation.type);
    return builder_.append(std::move(operation));
  }

  // Two bytes differ if their Xor is not zero, and its minimum with 1 is then the truth value.
  Value compare_bytes(const ir::Instruction& compare) {
    const Value ones = vectors_.at(builder_.integer(1));
    const Value left = compare.operands[0];
    const Value right = compare.operands[1];
    const bool is_with_zero = right == vectors_.at(builder_.integer(0));
    const Value difference = is_with_zero ? left : builder_.binary(Opcode::Xor, left, right);
    const Value differs = builder_.binary(Opcode::MinBytes, difference, ones);
    return compare.condition == Condition::NotEqual ? differs
                                                    : builder_.binary(Opcode::Xor, differs, ones);
  }

  // A term in lanes of 64 bits. Bytes are summed by their distance from zero.
  Value widened(Value term) {
    if (plan_.lane_size != 1) return vectors_.at(term);
    return builder_.binary(Opcode::ByteDistance, vectors_.at(term),
                           vectors_.at(builder_.integer(0)));
  }

  Value combine_lanes(Opcode opcode, Value totals) {
    const Value upper = builder_.binary(Opcode::UpperLanes, totals, totals);
    return builder_.convert(Opcode::FirstLane, Type::Int, builder_.binary(opcode, totals, upper));
  }

  const LoopNest& nest_;
  const CountedLoop& counted_;
  const VectorPlan& plan_;
  ir::Function& function_;
  const ir::BasicBlock body_;
  int64_t width_;
  WideLoop wide_;
  LoopGate& builder_;
  ir::Cloner first_lane_;
  std::unordered_map<Value, Value> vectors_;
};

}  // namespace

bool vectorize(LoopEditor& editor, const CountedLoop& counted) {
  const std::optional<VectorPlan> plan = VectorPlan::of(editor, counted);
  if (!plan || !editor.try_to_grow(plan->operations.size() * kVectorsPerTrip)) return false;
  Vectorizer(editor, counted, *plan).run();
  return true;
}

}  // namespace codegen::opt
