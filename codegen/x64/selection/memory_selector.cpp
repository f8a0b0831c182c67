// A store takes a constant as an immediate, and changes memory in place if it writes back what it
// read there. A small object comes straight off its free list, and gets its zeros from stores.
#include "codegen/x64/selection/memory_selector.hpp"

#include <algorithm>
#include <optional>
#include <utility>

#include "codegen/x64/machine/calling_convention.hpp"
#include "codegen/x64/selection/initialization.hpp"

namespace codegen::x64 {
namespace {

using ir::Opcode;
using ir::Type;
using ir::Value;
using ir::Width;

// What x86 can do to a word in memory.
constexpr std::pair<Opcode, Op> kUpdates[] = {{Opcode::Add, Op::Add},
                                              {Opcode::Sub, Op::Sub},
                                              {Opcode::And, Op::And},
                                              {Opcode::Or, Op::Or},
                                              {Opcode::Xor, Op::Xor}};

}  // namespace

void MemorySelector::select_load(const ir::Instruction& source) {
  Instruction& load = out_.compute(Op::Extend, source.type);
  load.width = source.width;
  load.inputs = {kMemoryOperand};
  load.address = operands_.address_of(source);
}

void MemorySelector::select_store(const ir::Instruction& source) {
  Value stored = source.operands[2];
  Instruction& store = out_.add(Op::Store, function_[stored].type);
  store.width = source.width;
  store.address = operands_.address_of(source);
  const uint32_t size = ir::size_in_bytes(store.type, store.width);
  if (operands_.is_foldable(stored, Opcode::Extend) &&
      ir::size_in_bytes(Type::Int, function_[stored].width) >= size) {
    stored = function_[stored].operands[0];  // The store drops the bits that Extend changes.
  }
  if (const std::optional<int64_t> bits = function_.constant_bits(stored)) {
    if (store.type == Type::F32) store.width = Width::U32;
    store.type = Type::Int;
    const int64_t kept = size == kWordSize ? *bits : static_cast<int32_t>(*bits);
    store.inputs = {kMemoryOperand, operands_.constant(Type::Int, kept)};
  } else if (!match_update(source, stored, store)) {
    store.inputs = {kMemoryOperand, operands_.use(stored)};
  }
}

// Makes the store an Update, if the stored value combines what was there with another operand.
bool MemorySelector::match_update(const ir::Instruction& source, Value stored, Instruction& store) {
  const auto* update = std::ranges::find_if(
      kUpdates, [&](const auto& row) { return operands_.is_foldable(stored, row.first); });
  if (update == std::end(kUpdates)) return false;
  const auto is_old_value = [&](Value value) {
    const ir::Instruction& load = function_[value];
    return operands_.is_foldable_load(value) && load.immediate == source.immediate &&
           load.operands[0] == source.operands[0] && load.operands[1] == source.operands[1] &&
           ir::unsigned_width(load.width) == ir::unsigned_width(source.width);
  };
  Value old = function_[stored].operands[0];
  Value change = function_[stored].operands[1];
  if (!is_old_value(old) && info(update->second).is_commutative) std::swap(old, change);
  if (!is_old_value(old)) return false;
  store.op = Op::Update;
  store.inner = update->second;
  store.inputs = {kMemoryOperand, operands_.use(change)};
  return true;
}

void MemorySelector::select_allocation(const ir::Instruction& source,
                                       std::span<const Value> following) {
  const int64_t wanted = function_.constant_bits(source.operands[0]).value_or(-1);
  const Operand header = operands_.constant(Type::Int, source.immediate);
  if (wanted < 0 || wanted > heap_.max_inline_size) {
    return call_allocator(source.operands[0], header);
  }
  const uint32_t size = round_up(std::max<uint32_t>(wanted, heap_.min_size), heap_.size_granule);
  out_.compute(Op::PopFreeList).immediate = size;
  store_in_new_object(0, Type::Int, header);
  for (const Gap& gap : find_uninitialized_words(function_, out_.current(), size, following)) {
    store_in_new_object(gap.offset, gap.type, operands_.constant(gap.type, 0));
  }
}

void MemorySelector::call_allocator(Value size, Operand header) {
  Instruction& call = out_.compute(Op::Allocate);
  call.inputs = {operands_.pass(size), header};
  LocationSequence arguments = LocationSequence::for_arguments(Location::Kind::Outgoing);
  for (Operand& input : call.inputs) input.fixed = arguments.next(Type::Int);
  call.results[0].fixed = LocationSequence::for_results().next(Type::Ref);
  call.clobbers = kCallerSaved;
}

void MemorySelector::store_in_new_object(int32_t offset, Type type, Operand value) {
  Instruction& store = out_.add(Op::Store, type);
  store.address = operands_.address_at(out_.current(), offset);
  store.inputs = {kMemoryOperand, value};
}

void MemorySelector::select_count(Op op, const ir::Instruction& source) {
  if (function_.constant_bits(source.operands[0]) == 0) return;
  Instruction& count = out_.add(op);
  count.may_be_null = source.immediate == 0;
  count.inputs = {kMemoryOperand};
  count.address = operands_.address_at(source.operands[0], 0);
}

}  // namespace codegen::x64
