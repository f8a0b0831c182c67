// Two sweeps note how often each value is used, and which instructions see the same memory. From
// that, a value with one use nearby is folded into its user, and sums and shifts into addresses.
#include "codegen/x64/selection/operand_matcher.hpp"

#include <bit>
#include <cstdlib>
#include <utility>

namespace codegen::x64 {
namespace {

bool may_write_memory(ir::Opcode opcode) {
  return opcode != ir::Opcode::Guard && opcode != ir::Opcode::Load &&
         !ir::has_trait(opcode, ir::kPure);
}

bool displace(Address& address, int64_t distance) {
  if (!fits_int32(address.displacement + distance)) return false;
  address.displacement += static_cast<int32_t>(distance);
  return true;
}

}  // namespace

OperandMatcher::OperandMatcher(const ir::Function& function,
                               const IdVector<Block, ir::Block>& sources, MachineFunction& machine)
    : function_(function), machine_(machine), facts_(function.values.size()) {
  for (const ir::Value value : function.values.ids()) {
    machine.values.add(as_constant(value).value_or(VirtualRegisterInfo{function[value].type}));
  }
  for (const Loop loop : machine.loops.ids()) {
    const Loop parent = machine.loops[loop].parent;
    outermost_.add(parent ? outermost_[parent] : loop);
  }
  count_uses(sources);
  number_instructions(sources);
}

// Backwards, so that what only dead instructions use counts as unused.
void OperandMatcher::count_uses(const IdVector<Block, ir::Block>& sources) {
  for (size_t index = sources.size(); index-- > 0;) {
    const ir::BasicBlock& block = function_[sources[Block(index)]];
    for (const ir::Edge& edge : block.successors) {
      for (const ir::Value argument : edge.arguments) {
        ++facts_[argument].use_count;
        facts_[argument].is_edge_argument = true;
      }
    }
    for (size_t position = block.instructions.size(); position-- > 0;) {
      const ir::Value value = block.instructions[position];
      if (!is_used(value) && ir::has_trait(function_[value].opcode, ir::kPure)) continue;
      for (const ir::Value operand : function_[value].operands) ++facts_[operand].use_count;
    }
  }
}

void OperandMatcher::number_instructions(const IdVector<Block, ir::Block>& sources) {
  uint32_t epoch = 0;
  for (const Block block : sources.ids()) {
    uint32_t order = 0;
    for (const ir::Value value : function_[sources[block]].instructions) {
      const ir::Instruction& instruction = function_[value];
      if (instruction.opcode == ir::Opcode::Add && facts_[value].is_edge_argument &&
          small_constant(instruction.operands[1])) {
        facts_[instruction.operands[0]].next = value;
      }
      facts_[value].order = order++;
      facts_[value].block = block;
      facts_[value].epoch = epoch;
      if (may_write_memory(instruction.opcode)) ++epoch;
    }
  }
}

bool OperandMatcher::is_foldable(ir::Value value, ir::Opcode opcode) const {
  return function_[value].opcode == opcode && is_used_once(value) &&
         facts_[value].block == facts_[user_].block;
}

bool OperandMatcher::is_foldable_load(ir::Value value) const {
  // SSE2 wants a vector operand aligned, and arrays are not.
  return is_foldable(value, ir::Opcode::Load) && facts_[value].epoch == facts_[user_].epoch &&
         !ir::is_vector(function_[value].type);
}

std::optional<int32_t> OperandMatcher::small_constant(ir::Value value) const {
  const std::optional<int64_t> bits = function_.constant_bits(value);
  if (!bits || !fits_int32(*bits) || ir::is_float(function_[value].type)) return std::nullopt;
  return static_cast<int32_t>(*bits);
}

std::optional<VirtualRegisterInfo> OperandMatcher::as_constant(ir::Value value) const {
  const ir::Instruction& instruction = function_[value];
  VirtualRegisterInfo constant{.type = instruction.type, .is_constant = true};
  if (instruction.opcode == ir::Opcode::Address) {
    constant.data = instruction.data();
    return constant;
  }
  const bool is_splat = instruction.opcode == ir::Opcode::Splat && !instruction.operands.empty();
  const auto bits = function_.constant_bits(is_splat ? instruction.operands[0] : value);
  if (!bits) return std::nullopt;
  constant.bits = instruction.type == ir::Type::F32x4 ? *bits << 32 | *bits : *bits;
  return constant;
}

// Equal constants share a virtual register within an outermost loop.
Operand OperandMatcher::use_constant(VirtualRegisterInfo constant) {
  if (!constant.is_immediate() && loop_of(user_)) constant.scope = outermost_[loop_of(user_)];
  VirtualRegister& known =
      constants_[{constant.scope, constant.type, constant.bits, constant.data}];
  if (!known) known = machine_.values.add(constant);
  return {known};
}

Operand OperandMatcher::constant(ir::Type type, int64_t bits) {
  return use_constant({.type = type, .is_constant = true, .bits = bits});
}

Operand OperandMatcher::pass(ir::Value value) {
  const Operand operand = define(value);
  facts_[value].is_demanded = !machine_.values[operand.value].is_constant;
  return operand;
}

Operand OperandMatcher::use(ir::Value value) {
  const Operand operand = pass(value);
  const VirtualRegisterInfo& known = machine_.values[operand.value];
  return known.is_constant && !known.is_immediate() ? use_constant(known) : operand;
}

// A constant gets a virtual register of its own, which lives only for this instruction.
Operand OperandMatcher::use_in_register(ir::Value value) {
  const Operand operand = pass(value);
  const VirtualRegisterInfo& known = machine_.values[operand.value];
  return known.is_constant ? Operand{machine_.values.add(known)} : operand;
}

Operand OperandMatcher::use_or_load(ir::Value value, Instruction& user) {
  if (!is_foldable_load(value) || function_[value].width != ir::Width::Full) return use(value);
  user.address = address_of(function_[value]);
  return kMemoryOperand;
}

// Moves the constant of `x + constant` into the displacement. The next value of a loop variable is
// left alone: keeping the old one alive beside it would cost a copy.
ir::Value OperandMatcher::absorb_addend(ir::Value value, Address& address, int shift) const {
  const ir::Instruction& sum = function_[value];
  if (sum.opcode != ir::Opcode::Add || facts_[value].is_edge_argument) return value;
  const std::optional<int32_t> addend = small_constant(sum.operands[1]);
  if (!addend) return value;
  return displace(address, int64_t{*addend} << shift) ? sum.operands[0] : value;
}

// For the same reason, once a loop variable has been advanced, addresses are based on the new
// value.
ir::Value OperandMatcher::prefer_next(ir::Value index, Address& address) const {
  const ir::Value next = facts_[index].next;
  if (!next || facts_[next].block != facts_[user_].block ||
      facts_[next].order >= facts_[user_].order) {
    return index;
  }
  const int64_t step = small_constant(function_[next].operands[1]).value_or(0);
  return displace(address, -step << address.shift) ? next : index;
}

std::optional<int> OperandMatcher::scale_of(ir::Value value) const {
  if (function_[value].opcode != ir::Opcode::Shl) return std::nullopt;
  const int shift = small_constant(function_[value].operands[1]).value_or(-1);
  return shift >= 0 && shift <= kMaxAddressShift ? std::optional(shift) : std::nullopt;
}

void OperandMatcher::set_index(ir::Value index, Address& address) {
  const std::optional<int32_t> offset = small_constant(index);
  if (offset && displace(address, *offset)) return;
  index = absorb_addend(index, address, 0);
  if (const std::optional<int> shift = scale_of(index)) {
    address.shift = static_cast<uint8_t>(*shift);
    index = absorb_addend(function_[index].operands[0], address, *shift);
  }
  address.index = use_in_register(prefer_next(index, address));
}

Address OperandMatcher::address_at(ir::Value base, int32_t displacement) {
  return {.base = use_in_register(base), .displacement = displacement};
}

Address OperandMatcher::address_of(const ir::Instruction& access) {
  // The sum of a symbol and a displacement has to fit the relocated field.
  constexpr int32_t kMaxDataDisplacement = 1 << 24;
  Address address{.displacement = static_cast<int32_t>(access.immediate)};
  set_index(access.operands[1], address);
  const ir::Value base = absorb_addend(access.operands[0], address, 0);
  if (function_[base].opcode == ir::Opcode::Address &&
      std::abs(int64_t{address.displacement}) < kMaxDataDisplacement) {
    address.data = function_[base].data();
  } else {
    address.base = use_in_register(base);
  }
  return address;
}

std::optional<Address> OperandMatcher::match_small_product(const ir::Instruction& product) {
  const int32_t factor = small_constant(product.operands[1]).value_or(0);
  if (factor != 3 && factor != 5 && factor != 9) return std::nullopt;
  const Operand operand = use_in_register(product.operands[0]);
  const int shift = std::countr_zero(static_cast<unsigned>(factor - 1));
  return Address{.base = operand, .index = operand, .shift = static_cast<uint8_t>(shift)};
}

std::optional<Address> OperandMatcher::match_lea(const ir::Instruction& instruction) {
  if (instruction.type != ir::Type::Int) return std::nullopt;
  if (instruction.opcode == ir::Opcode::Mul) return match_small_product(instruction);
  if (instruction.opcode != ir::Opcode::Add) return std::nullopt;

  const auto is_scaled = [&](ir::Value value) {
    return is_foldable(value, ir::Opcode::Shl) && scale_of(value);
  };
  const auto sum_of = [&](ir::Value base, ir::Value index, int32_t displacement) {
    if (is_scaled(base)) std::swap(base, index);
    Address address = address_at(base, displacement);
    set_index(index, address);
    return address;
  };
  const ir::Value left = instruction.operands[0];
  const ir::Value right = instruction.operands[1];
  const std::optional<int32_t> addend = small_constant(right);
  if (!addend) {
    if (is_scaled(left) || is_scaled(right)) return sum_of(left, right, 0);
    return std::nullopt;
  }
  const ir::Instruction& inner = function_[left];
  if (is_foldable(left, ir::Opcode::Add)) {
    return sum_of(inner.operands[0], inner.operands[1], *addend);
  }
  std::optional<Address> address;
  if (is_foldable(left, ir::Opcode::Mul)) address = match_small_product(inner);
  if (address) address->displacement = *addend;
  if (is_scaled(left)) set_index(left, address.emplace(Address{.displacement = *addend}));
  return address;
}

}  // namespace codegen::x64
