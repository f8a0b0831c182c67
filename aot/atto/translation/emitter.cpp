#include "aot/atto/translation/emitter.hpp"

#include <algorithm>
#include <cstddef>
#include <utility>

namespace aot::atto {
namespace {

using ir::Condition;
using ir::Type;

// Each costs a parameter at every merge, and a copy at every change of path.
constexpr Slot kMaxSlotsInRegisters = 16;

ir::Variable tag_variable(Slot slot) {
  return ir::Variable(size_t{2} * slot);
}

ir::Variable bits_variable(Slot slot) {
  return ir::Variable(size_t{2} * slot + 1);
}

}  // namespace

Emitter::Emitter(Context& context, ir::Function& function, bool has_variables)
    : Builder(function), context_(context), has_variables_(has_variables) {
  move_to(add_block(function.signature.parameters.size()));
}

ir::Block Emitter::add_block(size_t parameter_count, bool is_cold) {
  const ir::Block block = function().add_block();
  function()[block].is_cold = is_cold;
  for (size_t index = 0; index < parameter_count; ++index) {
    function().add_parameter(block, Type::Int);
  }
  return block;
}

Operand Emitter::operand_of(ir::Block block, size_t index) const {
  const std::vector<ir::Value>& parameters = function()[block].parameters;
  return {parameters[2 * index], parameters[2 * index + 1]};
}

std::vector<ir::Value> Emitter::call_runtime(const rt::Function& callee,
                                             std::vector<ir::Value> arguments) {
  return call(context_.declare(callee), callee.signature().results, std::move(arguments));
}

Operand Emitter::call_for_operand(ir::FunctionId callee, std::vector<ir::Value> arguments) {
  const std::vector<ir::Value> results = call(callee, {Type::Int, Type::Int}, std::move(arguments));
  return {results[0], results[1]};
}

Operand Emitter::call_for_operand(const rt::Function& callee, std::vector<ir::Value> arguments) {
  return call_for_operand(context_.declare(callee), std::move(arguments));
}

void Emitter::trap_unless(ir::Value condition, abi::Fault fault) {
  guard(condition, context_.declare(rt::kTrap), {integer(static_cast<uint8_t>(fault))});
}

Operand Emitter::literal(abi::Value value) {
  return {integer(static_cast<int64_t>(value.tag)), integer(static_cast<int64_t>(value.bits))};
}

Operand Emitter::constant(int32_t index) {
  if (index == kNullConstant) return literal({abi::kNull, 0});
  const Constant& source = context_.program.constants[index];
  if (const auto* number = std::get_if<long double>(&source)) {
    return literal(abi::number_value(*number));
  }
  if (const auto* truth = std::get_if<bool>(&source)) return literal({abi::kBool, *truth});
  if (const auto* callee = std::get_if<Function>(&source)) {
    return literal({abi::kFunction, callee->code});
  }
  if (std::holds_alternative<std::monostate>(source)) return literal({abi::kNull, 0});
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
  if (tag || path_ == Path::General) {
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
  return binary(ir::Opcode::Add, first, binary(ir::Opcode::Mul, code, sizeof(abi::Stack)));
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

Slot Emitter::slots_in_registers() const {
  return has_variables_ && path_ == Path::Fast
             ? std::min(context_.slot_count(), kMaxSlotsInRegisters)
             : 0;
}

Operand Emitter::read_variable(Slot slot) {
  if (slot >= slots_in_registers()) return load_variable(slot);
  return {get(tag_variable(slot), Type::Int), get(bits_variable(slot), Type::Int)};
}

void Emitter::write_variable(Slot slot, Operand operand) {
  if (slot >= slots_in_registers()) return store_variable(slot, operand);
  set(tag_variable(slot), operand.tag);
  set(bits_variable(slot), operand.bits);
}

void Emitter::start_variables() {
  for (Slot slot = 0; slot < slots_in_registers(); ++slot)
    write_variable(slot, constant(kNullConstant));
}

void Emitter::save_variables() {
  for (Slot slot = 0; slot < slots_in_registers(); ++slot)
    store_variable(slot, read_variable(slot));
}

void Emitter::load_variables() {
  for (Slot slot = 0; slot < slots_in_registers(); ++slot)
    write_variable(slot, load_variable(slot));
}

}  // namespace aot::atto
