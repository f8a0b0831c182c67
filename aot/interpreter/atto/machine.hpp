// The reference interpreter of Atto bytecode.
#pragma once

#include <functional>
#include <span>
#include <string>

#include "aot/atto/program.hpp"
#include "aot/interpreter/atto/value.hpp"
#include "aot/interpreter/console.hpp"
#include "aot/interpreter/trap.hpp"

namespace aot::interpreter::atto {

struct State {
  uint32_t code;
  uint32_t word;
  std::span<const Value> stack;
};

// Sees the state before each instruction. What it throws passes through to the caller of `run`.
using Observer = std::function<void(const State&)>;

Ending run(const aot::atto::Program& program, Console& console, const Observer& observer = {});

// The place, the instruction and its operands.
std::string trace_line(const aot::atto::Program& program, const State& state);

}  // namespace aot::interpreter::atto
