#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "codegen/graph/id.hpp"
#include "codegen/x64/machine/operations.hpp"

namespace codegen::x64 {

using Label = Id<struct LabelTag>;

inline constexpr uint8_t kCallOpcode = 0xE8;

// Code whose size depends on where things end up. It has one byte in the draft.
struct Flexible {
  enum class Kind : uint8_t {
    Jump,
    ConditionalJump,
    Call,
    FunctionPadding,
    LoopPadding,  // Before a loop without padding inside, which ends at `target`.
  };

  uint32_t draft_offset;
  Kind kind;
  Label target{};
  Flag flag = Flag::Equal;
};

// Turns a draft into final code, with short jumps wherever they are sure to reach.
class Relaxation {
 public:
  // The flexible parts ascend, and labels are offsets in the draft.
  Relaxation(std::span<const Flexible> parts, const IdVector<Label, uint32_t>& labels);

  uint32_t final_offset(uint32_t draft_offset) const;
  uint32_t final_offset(Label label) const { return final_offset(labels_[label]); }
  std::vector<uint8_t> expand(std::span<const uint8_t> draft) const;

 private:
  void accumulate_growth();
  bool shorten_jumps();
  void settle_padding();
  uint8_t padding_at(size_t index) const;
  void append_part(size_t index, std::vector<uint8_t>& code) const;

  std::span<const Flexible> parts_;
  const IdVector<Label, uint32_t>& labels_;
  std::vector<uint8_t> sizes_;
  std::vector<int32_t> growth_;  // How many bytes all the parts before each add to the draft.
};

}  // namespace codegen::x64
