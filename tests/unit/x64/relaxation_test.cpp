#include "codegen/x64/emission/relaxation.hpp"

#include <catch2/catch.hpp>
#include <cstring>
#include <random>
#include <vector>

namespace codegen::x64::testing {
namespace {

// Jumps, calls and padding among plain bytes. Each label is on a byte of its own value.
struct RandomDraft {
  static constexpr uint32_t kLabelCount = 100;
  static constexpr uint32_t kReach = 12;  // In labels, which puts many jumps near the short limit.

  std::vector<uint8_t> bytes;
  std::vector<Flexible> parts;
  IdVector<Label, uint32_t> labels;

  explicit RandomDraft(uint32_t seed) {
    using enum Flexible::Kind;
    std::mt19937 random(seed);
    for (uint32_t index = 0; index + 1 < kLabelCount; ++index) {
      add_label(1 + random() % 20);
      const uint32_t roll = random() % 16;
      const Label nearby((index + kLabelCount - kReach + random() % (2 * kReach)) % kLabelCount);
      if (roll < 2) {
        add_part(roll == 0 ? FunctionPadding : LoopPadding, Label(index + 1));
      } else {
        add_part(roll == 2 ? Call : roll % 2 == 0 ? Jump : ConditionalJump, nearby);
      }
    }
    add_label(1);
  }

  void add_label(size_t size) {
    const Label label = labels.add(bytes.size());
    bytes.insert(bytes.end(), size, label.index());
  }
  void add_part(Flexible::Kind kind, Label target) {
    parts.push_back({static_cast<uint32_t>(bytes.size()), kind, target});
    bytes.push_back(0);
  }
};

// Where the jump or call from `start` to `end` goes. Only a short one has two bytes.
int64_t destination_of(const std::vector<uint8_t>& code, uint32_t start, uint32_t end) {
  if (end - start == 2) return int64_t{end} + static_cast<int8_t>(code[end - 1]);
  int32_t distance = 0;
  std::memcpy(&distance, &code[end - sizeof distance], sizeof distance);
  return int64_t{end} + distance;
}

TEST_CASE("jumps land on their labels, whatever becomes of the jumps and padding between") {
  const RandomDraft draft(GENERATE(range(0, 100)));
  const Relaxation relaxation(draft.parts, draft.labels);
  const std::vector<uint8_t> code = relaxation.expand(draft.bytes);
  for (const Flexible& part : draft.parts) {
    const uint32_t start = relaxation.final_offset(part.draft_offset);
    const uint32_t end = relaxation.final_offset(part.draft_offset + 1);
    if (part.kind == Flexible::Kind::FunctionPadding) {
      REQUIRE(end % 16 == 0);
    } else if (part.kind == Flexible::Kind::LoopPadding) {
      REQUIRE((end == start || end % 64 == 0));
    } else {
      REQUIRE(destination_of(code, start, end) == relaxation.final_offset(part.target));
    }
    REQUIRE(code.at(relaxation.final_offset(part.target)) == part.target.index());
  }
}

}  // namespace
}  // namespace codegen::x64::testing
