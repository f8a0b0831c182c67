// Jumps start long and padding starts at its largest. Distances then only shrink, so a jump that
// fits the short form in one round always will, and a fixed number of rounds is safe.
#include "codegen/x64/emission/relaxation.hpp"

#include <algorithm>
#include <climits>
#include <string_view>
#include <utility>

#include "codegen/object/machine_code.hpp"

namespace codegen::x64 {
namespace {

using namespace std::string_view_literals;
using enum Flexible::Kind;

constexpr uint8_t kShortJumpOpcode = 0xEB;
constexpr uint8_t kLongJumpOpcode = 0xE9;
constexpr uint8_t kOpcodeEscape = 0x0F;
// These two take the condition code in their low bits, and the long one follows an escape.
constexpr uint8_t kShortConditionalOpcode = 0x70;
constexpr uint8_t kLongConditionalOpcode = 0x80;

constexpr uint8_t kShortJumpSize = 2;
constexpr uint8_t kLongJumpSize = 5;  // Or a call.
constexpr uint8_t kLongConditionalSize = 6;

constexpr int kMaxRounds = 4;
constexpr uint32_t kFunctionAlignment = 16;
// Instructions are fetched a line at a time, which limits the speed of a short loop.
constexpr uint32_t kLineSize = object::kCodeAlignment;
constexpr uint32_t kMaxPaddedLoopSize = 2 * kLineSize;

// The recommended instruction that does nothing, for each length from one up.
constexpr std::string_view kNops[] = {
    "\x90"sv,
    "\x66\x90"sv,
    "\x0F\x1F\x00"sv,
    "\x0F\x1F\x40\x00"sv,
    "\x0F\x1F\x44\x00\x00"sv,
    "\x66\x0F\x1F\x44\x00\x00"sv,
    "\x0F\x1F\x80\x00\x00\x00\x00"sv,
    "\x0F\x1F\x84\x00\x00\x00\x00\x00"sv,
    "\x66\x0F\x1F\x84\x00\x00\x00\x00\x00"sv,
    "\x66\x2E\x0F\x1F\x84\x00\x00\x00\x00\x00"sv,
};

bool is_padding(const Flexible& part) {
  return part.kind == FunctionPadding || part.kind == LoopPadding;
}

uint8_t largest_size(const Flexible& part) {
  if (part.kind == FunctionPadding) return kFunctionAlignment - 1;
  if (part.kind == LoopPadding) return kLineSize - 1;
  return part.kind == ConditionalJump ? kLongConditionalSize : kLongJumpSize;
}

void append_nops(size_t size, std::vector<uint8_t>& code) {
  while (size > 0) {
    const std::string_view nop = kNops[std::min(size, std::size(kNops)) - 1];
    code.insert(code.end(), nop.begin(), nop.end());
    size -= nop.size();
  }
}

void append_opcode(const Flexible& part, bool is_short, std::vector<uint8_t>& code) {
  if (part.kind == Call) {
    code.push_back(kCallOpcode);
  } else if (part.kind == Jump) {
    code.push_back(is_short ? kShortJumpOpcode : kLongJumpOpcode);
  } else {
    if (!is_short) code.push_back(kOpcodeEscape);
    code.push_back((is_short ? kShortConditionalOpcode : kLongConditionalOpcode) |
                   static_cast<uint8_t>(part.flag));
  }
}

}  // namespace

Relaxation::Relaxation(std::span<const Flexible> parts, const IdVector<Label, uint32_t>& labels)
    : parts_(parts), labels_(labels), growth_(parts.size() + 1) {
  for (const Flexible& part : parts) sizes_.push_back(largest_size(part));
  for (int round = 0; round < kMaxRounds; ++round) {
    accumulate_growth();
    if (!shorten_jumps()) break;
  }
  settle_padding();
}

uint32_t Relaxation::final_offset(uint32_t draft_offset) const {
  const auto next = std::ranges::lower_bound(parts_, draft_offset, {}, &Flexible::draft_offset);
  return draft_offset + growth_[next - parts_.begin()];
}

void Relaxation::accumulate_growth() {
  for (size_t index = 0; index < parts_.size(); ++index) {
    growth_[index + 1] = growth_[index] + sizes_[index] - 1;
  }
}

bool Relaxation::shorten_jumps() {
  bool has_changed = false;
  for (size_t index = 0; index < parts_.size(); ++index) {
    const Flexible& part = parts_[index];
    if (part.kind == Call || is_padding(part) || sizes_[index] == kShortJumpSize) continue;
    const int64_t start = int64_t{part.draft_offset} + growth_[index];
    const int64_t target = final_offset(part.target);
    // A target further on moves back by as much as the jump shrinks.
    const int64_t end = start + (target > start ? sizes_[index] : kShortJumpSize);
    if (!std::in_range<int8_t>(target - end)) continue;
    sizes_[index] = kShortJumpSize;
    has_changed = true;
  }
  return has_changed;
}

// A loop is moved to the start of a line only if it then spans fewer lines.
uint8_t Relaxation::padding_at(size_t index) const {
  const Flexible& part = parts_[index];
  const uint32_t offset = part.draft_offset + growth_[index];
  if (part.kind == FunctionPadding) return -offset % kFunctionAlignment;
  const uint32_t size = final_offset(part.target) - final_offset(part.draft_offset + 1);
  const uint32_t room = -offset % kLineSize;  // Up to the next line.
  return size <= kMaxPaddedLoopSize && room <= (size - 1) % kLineSize ? room : 0;
}

// From first to last. The growth of later parts is out of date meanwhile, but not its differences.
void Relaxation::settle_padding() {
  accumulate_growth();
  for (size_t index = 0; index < parts_.size(); ++index) {
    if (is_padding(parts_[index])) sizes_[index] = padding_at(index);
    growth_[index + 1] = growth_[index] + sizes_[index] - 1;
  }
}

void Relaxation::append_part(size_t index, std::vector<uint8_t>& code) const {
  const Flexible& part = parts_[index];
  if (is_padding(part)) return append_nops(sizes_[index], code);
  const size_t end = code.size() + sizes_[index];
  append_opcode(part, sizes_[index] == kShortJumpSize, code);
  size_t distance = final_offset(part.target) - end;
  for (; code.size() < end; distance >>= CHAR_BIT) code.push_back(static_cast<uint8_t>(distance));
}

std::vector<uint8_t> Relaxation::expand(std::span<const uint8_t> draft) const {
  std::vector<uint8_t> code;
  code.reserve(final_offset(draft.size()));
  uint32_t copied = 0;
  for (size_t index = 0; index < parts_.size(); ++index) {
    code.insert(code.end(), draft.begin() + copied, draft.begin() + parts_[index].draft_offset);
    append_part(index, code);
    copied = parts_[index].draft_offset + 1;
  }
  code.insert(code.end(), draft.begin() + copied, draft.end());
  return code;
}

}  // namespace codegen::x64
