#include "aot/atto/translation/emitter.hpp"

#include <optional>
#include <utility>
#include <variant>

namespace aot::atto {
namespace {

using ir::Condition;
using ir::Type;

ir::Variable tag_variable(Slot slot) {
  return ir::Variable(size_t{2} * slot);
}

ir::Variable bits_variable(Slot slot) {
  return ir::Variable(size_t{2} * slot + 1);
}

}  // namespace

std::vector<ir::Value> Emitter::call_runtime(const rt::Function& callee,
                                             std::vector<ir::Value> arguments) {
  return call_function(context_.declare(callee), std::move(arguments));
}

Operand Emitter::call_for_operand(ir::FunctionId callee, std::vector<ir::Value> arguments) {
  const std::vector<ir::Value> results = call_function(callee, std::move(arguments));
  return {results[0], results[1]};
}

Operand Emitter::call_for_operand(const rt::Function& callee, std::vector<ir::Value> arguments) {
  return call_for_operand(context_.declare(callee), std::move(arguments));
}

void Emitter::require(ir::Value condition, abi::Fault fault) {
  guard(condition, context_.declare(rt::kTrap), {integer(static_cast<uint8_t>(fault))});
}

Operand Emitter::literal(abi::Value value) {
  return {integer(static_cast<int64_t>(value.tag)), integer(static_cast<int64_t>(value.bits))};
}

Operand Emitter::constant(int32_t index) {
  if (index == kNullConstant) return null();
  const Constant& source = context_.program.constants[index];
  if (const auto* number = std::get_if<long double>(&source)) {
    return literal(abi::number_value(*number));
  }
  if (const auto* truth = std::get_if<bool>(&source)) return literal({abi::kBool, *truth});
  if (const auto* callee = std::get_if<Function>(&source)) {
    return literal({abi::kFunction, callee->code});
  }
  if (std::holds_alternative<std::monostate>(source)) return null();
  return tagged(abi::kLiteral, function().address(Type::Int, context_.literal(index)));
}

ir::Value Emitter::has_tag(Operand operand, abi::Tag tag) {
  const auto wanted = static_cast<int64_t>(tag);
  const std::optional<int64_t> known = function().constant_bits(operand.tag);
  return known ? integer(*known == wanted ? 1 : 0) : compare(Condition::Equal, operand.tag, wanted);
}

ir::Value Emitter::is_true(Operand operand) {
  const ir::Value is_set = compare(Condition::NotEqual, operand.bits, 0);
  if (function().constant_bits(operand.tag) == abi::kBool) return is_set;
  static_assert((abi::kNull | 1) == abi::kError);
  const ir::Value is_something =
      compare(Condition::NotEqual, binary(ir::Opcode::Or, operand.tag, 1), abi::kError);
  return select(has_tag(operand, abi::kBool), is_set, is_something);
}

void Emitter::change_count(const rt::Function& callee, Operand operand) {
  const std::optional<int64_t> tag = function().constant_bits(operand.tag);
  if (tag && (*tag & abi::kCountedBit) == 0) return;
  if (tag) {
    call_runtime(callee, {operand.tag, operand.bits});
    return;
  }
  const ir::Block done = add_block();
  const ir::Value counted_bit = binary(ir::Opcode::And, operand.tag, abi::kCountedBit);
  continue_if(compare(Condition::Equal, counted_bit, 0), [&] {
    call_runtime(callee, {operand.tag, operand.bits});
    jump({done});
  });
  jump({done});
  move_to(done);
}

ir::Value Emitter::stack_address(ir::Value code) {
  const ir::Value first = function().address(Type::Int, context_.stacks);
  if (function().constant_bits(code) == 0) return first;
  return binary(ir::Opcode::Add, first, stack_offset(code));
}

ir::Value Emitter::load_stack_depth(ir::Value code) {
  return load(Type::Int, {.base = function().address(Type::Int, context_.stacks),
                          .index = stack_offset(code),
                          .offset = offsetof(abi::Stack, depth),
                          .region = context_.stack_region});
}

ir::Value Emitter::stack_offset(ir::Value code) {
  if (function().constant_bits(code) == 0) return code;
  return binary(ir::Opcode::Mul, code, sizeof(abi::Stack));
}

ir::MemoryAddress Emitter::variable_part(Slot slot, size_t offset) {
  return {.base = function().address(Type::Int, context_.variables),
          .offset = static_cast<int64_t>(slot * sizeof(abi::Value) + offset),
          .region = context_.variable_region};
}

ir::Value Emitter::variable_address(Slot slot) {
  const ir::MemoryAddress address = variable_part(slot, 0);
  return binary(ir::Opcode::Add, address.base, address.offset);
}

Operand Emitter::load_variable(Slot slot) {
  return {load(Type::Int, variable_part(slot, offsetof(abi::Value, tag))),
          load(Type::Int, variable_part(slot, offsetof(abi::Value, bits)))};
}

void Emitter::store_variable(Slot slot, Operand operand) {
  store(variable_part(slot, offsetof(abi::Value, tag)), operand.tag);
  store(variable_part(slot, offsetof(abi::Value, bits)), operand.bits);
}

Operand Emitter::read_variable(Slot slot) {
  if (slot >= slots_in_registers_) return load_variable(slot);
  return {get(tag_variable(slot), Type::Int), get(bits_variable(slot), Type::Int)};
}

void Emitter::write_variable(Slot slot, Operand operand) {
  if (slot >= slots_in_registers_) return store_variable(slot, operand);
  set(tag_variable(slot), operand.tag);
  set(bits_variable(slot), operand.bits);
}

void Emitter::start_variables() {
  for (Slot slot = 0; slot < slots_in_registers_; ++slot) write_variable(slot, null());
}

void Emitter::save_variables() {
  for (Slot slot = 0; slot < slots_in_registers_; ++slot) store_variable(slot, read_variable(slot));
}

void Emitter::load_variables() {
  for (Slot slot = 0; slot < slots_in_registers_; ++slot) write_variable(slot, load_variable(slot));
}

}  // namespace aot::atto
