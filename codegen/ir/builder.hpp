#pragma once

#include <cstdint>
#include <utility>
#include <vector>

#include "codegen/ir/function.hpp"

namespace codegen::ir {

struct MemoryAddress {
  Value base;
  Value index{};  // None for zero.
  int64_t offset = 0;
  Region region{};
  Width width = Width::Full;
};

// Appends instructions to the end of a block, exactly as asked.
class Builder {
 public:
  explicit Builder(Function& function, Block block = Block())
      : function_(function), block_(block) {}

  Function& function() const { return function_; }
  Type type_of(Value value) const { return function_[value].type; }
  Block block() const { return block_; }
  void move_to(Block block) { block_ = block; }
  LocationId location() const { return location_; }
  void set_location(LocationId location) { location_ = location; }

  // Gives it the current location if it has none.
  Value append(Instruction instruction);

  Value integer(int64_t value) { return function_.integer(value); }
  Value zero(Type type) { return function_.constant(type, 0); }
  // Rounded if the type is F32.
  Value real(Type type, double value);

  Value unary(Opcode opcode, Value operand) { return convert(opcode, type_of(operand), operand); }
  Value binary(Opcode opcode, Value left, Value right);
  Value binary(Opcode opcode, Value left, int64_t right) {
    return binary(opcode, left, integer(right));
  }
  Value convert(Opcode opcode, Type to, Value operand);
  Value extend(Value operand, Width width);
  Value compare(Condition condition, Value left, Value right);
  Value compare(Condition condition, Value left, int64_t right_bits) {
    return compare(condition, left, function_.constant(type_of(left), right_bits));
  }
  Value select(Value condition, Value if_true, Value if_false);

  Value load(Type type, const MemoryAddress& address);
  void store(const MemoryAddress& address, Value value, Opcode opcode = Opcode::Store);
  Value allocate(Value size, int64_t header);

  std::vector<Value> call(FunctionId callee, const std::vector<Type>& results,
                          std::vector<Value> arguments);
  void guard(Value condition, FunctionId trap, std::vector<Value> arguments);

  Value get(Variable variable, Type type);
  void set(Variable variable, Value value);

  void jump(Edge edge) { terminate(Opcode::Jump, {}, {std::move(edge)}); }
  void branch(Value condition, Edge if_true, Edge if_false) {
    terminate(Opcode::Branch, {condition}, {std::move(if_true), std::move(if_false)});
  }
  void switch_on(Value index, std::vector<Edge> cases_then_default) {
    terminate(Opcode::Switch, {index}, std::move(cases_then_default));
  }
  void return_values(std::vector<Value> results) {
    terminate(Opcode::Return, std::move(results), {});
  }
  void unreachable() { terminate(Opcode::Unreachable, {}, {}); }

 private:
  Instruction access(Opcode opcode, const MemoryAddress& address);
  void terminate(Opcode opcode, std::vector<Value> operands, std::vector<Edge> successors);

  Function& function_;
  Block block_;
  LocationId location_;
};

}  // namespace codegen::ir
