// The reference interpreter of Atlas77 bytecode.
#pragma once

#include <cstdint>
#include <functional>
#include <string>

#include "aot/interpreter/atlas/value.hpp"
#include "aot/interpreter/console.hpp"
#include "aot/interpreter/libraries.hpp"
#include "aot/interpreter/trap.hpp"

namespace aot::interpreter::atlas {

// Sees each step before it runs. What it throws passes through to the caller of `run`.
using Observer =
    std::function<void(const aot::atlas::Function&, const aot::atlas::Step&, Operands)>;

uint64_t half_of_physical_memory();

struct RunOptions {
  Libraries libraries{};
  Observer observer{};
  uint64_t heap_limit = half_of_physical_memory();
};

// The program's field counts are all known. A foreign function that no library defines throws
// support::Error before anything runs.
Ending run(const aot::atlas::Program& program, Console& console, const RunOptions& options);

// Such as `fib at line 12`.
std::string place_of(const aot::atlas::Function& function, const aot::atlas::Step& step);

}  // namespace aot::interpreter::atlas
