// The reference interpreter of SVM bytecode.
#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "aot/interpreter/console.hpp"
#include "aot/interpreter/trap.hpp"
#include "aot/svm/program.hpp"

namespace aot::interpreter::svm {

struct State {
  uint64_t pc = 0;
  std::string buffer;
  size_t sp = 0;  // The buffer's length, unless MSP has moved it.
  std::array<uint64_t, aot::svm::kRegisterNames.size()> registers{};
  std::vector<uint64_t> return_addresses;
};

// Sees the state before each instruction. What it throws passes through to the caller of `run`.
using Observer = std::function<void(const State&)>;

Ending run(const aot::svm::Program& program, Console& console, const Observer& observer = {});

// The place, the instruction, the top of the stack and the registers.
std::string trace_line(const aot::svm::Program& program, const State& state);

}  // namespace aot::interpreter::svm
