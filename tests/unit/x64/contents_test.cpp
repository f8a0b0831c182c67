#include "codegen/x64/allocation/contents.hpp"

#include <catch2/catch.hpp>
#include <random>
#include <vector>

namespace codegen::x64::testing {
namespace {

TEST_CASE("shared contents of slots behave like separate arrays") {
  const uint32_t slot_count = GENERATE(1, 2, 5, 16);
  const auto slot = [](uint32_t index) {
    return Location{Location::Kind::Slot, index * kWordSize};
  };
  struct State {
    Contents shared;
    std::vector<VirtualRegister> plain;
  };
  std::vector<State> states(
      3, {Contents(slot_count * kWordSize), std::vector<VirtualRegister>(slot_count)});
  std::mt19937 random(slot_count);
  for (int step = 0; step < 500; ++step) {
    State& state = states[random() % states.size()];
    const State other = states[random() % states.size()];
    if (const uint32_t roll = random() % 8; roll == 0) {
      state = other;
    } else if (roll == 1) {
      const std::vector<VirtualRegister> before = state.plain;
      for (uint32_t index = 0; index < slot_count; ++index) {
        if (state.plain[index] != other.plain[index]) state.plain[index] = {};
      }
      REQUIRE(state.shared.keep_common(other.shared) == (state.plain != before));
    } else {
      const uint32_t index = random() % slot_count;
      state.plain[index] = roll == 2 ? VirtualRegister() : VirtualRegister(roll % 2);
      state.shared.set(slot(index), state.plain[index]);
    }
    for (uint32_t index = 0; index < slot_count; ++index) {
      REQUIRE(state.shared.at(slot(index)) == state.plain[index]);
    }
  }
}

}  // namespace
}  // namespace codegen::x64::testing
