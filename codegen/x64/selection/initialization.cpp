// Marks the bytes that the Initialize instructions after an allocation write, and gathers the words
// that have any other byte, two at a time where they are adjacent.
#include "codegen/x64/selection/initialization.hpp"

#include <algorithm>
#include <optional>

#include "codegen/x64/machine/registers.hpp"

namespace codegen::x64 {
namespace {

bool may_enter_runtime(ir::Opcode opcode) {
  return opcode == ir::Opcode::Allocate || opcode == ir::Opcode::Call ||
         opcode == ir::Opcode::Release;
}

std::vector<bool> find_initialized_bytes(const ir::Function& function, ir::Value object,
                                         uint32_t size, std::span<const ir::Value> following) {
  std::vector<bool> is_initialized(size);
  for (const ir::Value value : following) {
    const ir::Instruction& store = function[value];
    if (may_enter_runtime(store.opcode)) break;
    if (store.opcode != ir::Opcode::Initialize || store.operands[0] != object) continue;
    const std::optional<int64_t> index = function.constant_bits(store.operands[1]);
    if (!index) continue;
    const uint64_t start = static_cast<uint64_t>(*index) + static_cast<uint64_t>(store.immediate);
    const uint32_t count = ir::size_in_bytes(function[store.operands[2]].type, store.width);
    for (uint64_t byte = start; byte < size && byte - start < count; ++byte) {
      is_initialized[byte] = true;
    }
  }
  return is_initialized;
}

}  // namespace

std::vector<Gap> find_uninitialized_words(const ir::Function& function, ir::Value object,
                                          uint32_t size, std::span<const ir::Value> following) {
  const std::vector<bool> is_initialized =
      find_initialized_bytes(function, object, size, following);
  std::vector<Gap> gaps;
  for (uint32_t offset = kWordSize; offset < size; offset += kWordSize) {
    const auto word = is_initialized.begin() + offset;
    if (std::count(word, word + kWordSize, true) == kWordSize) continue;
    if (!gaps.empty() && gaps.back().offset + kWordSize == offset) {
      gaps.back().type = ir::Type::I64x2;
    } else {
      gaps.push_back({offset, ir::Type::Int});
    }
  }
  return gaps;
}

}  // namespace codegen::x64
