// Every constant is stored once, as a whole vector, so that any instruction can read it. Until the
// code has its final size, a reference to the pool holds only the offset within it.
#include "codegen/x64/emission/constant_pool.hpp"

#include <array>
#include <bit>
#include <span>
#include <vector>

#include "codegen/x64/machine/machine_ir.hpp"

namespace codegen::x64 {
namespace {

constexpr uint32_t kWordsPerConstant = 2;
constexpr uint8_t kBreakpoint = 0xCC;

Argument pool_entry(size_t word, uint8_t size) {
  Argument entry = Argument::memory(Register::None, static_cast<int64_t>(word * kWordSize), size);
  entry.symbol.is_pool = true;
  return entry;
}

}  // namespace

Argument ConstantPool::constant(int64_t bits, ir::DataId data, uint8_t size) {
  const size_t aligned = round_up(words_.size(), kWordsPerConstant);
  const auto [entry, is_new] = constants_.try_emplace({bits, data}, aligned);
  if (is_new) {
    words_.resize(aligned);
    words_.insert(words_.end(), kWordsPerConstant, {bits, data});
  }
  return pool_entry(entry->second, size);
}

Argument ConstantPool::jump_table(std::span<const Label> targets, Register index) {
  Argument table = pool_entry(words_.size(), kWordSize);
  table.index = index;
  table.shift = std::countr_zero(kWordSize);
  for (const Label target : targets) words_.push_back({.label = target});
  return table;
}

void ConstantPool::append_to(object::MachineCode& code, const Relaxation& relaxation) const {
  if (words_.empty()) return;
  std::vector<uint8_t>& bytes = code.bytes;
  bytes.resize(round_up(bytes.size(), object::kCodeAlignment), kBreakpoint);
  for (object::CodeRelocation& relocation : code.relocations) {
    if (!relocation.data && relocation.symbol.empty()) relocation.addend += std::ssize(bytes);
  }
  for (const Word& word : words_) {
    if (word.data || word.label) {
      const uint32_t addend = word.label ? relaxation.final_offset(word.label) : 0;
      code.relocations.push_back({static_cast<uint32_t>(bytes.size()),
                                  object::CodeRelocation::Kind::Absolute32, addend, word.data});
    }
    const auto bits = std::bit_cast<std::array<uint8_t, kWordSize>>(word.bits);
    bytes.insert(bytes.end(), bits.begin(), bits.end());
  }
}

}  // namespace codegen::x64
