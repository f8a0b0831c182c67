// How the readers find where each function of a module lies, and number those without a number.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "aot/atlas/module.hpp"

namespace aot::atlas {

// Sorts the functions by number and finds their instructions. A function starts at the label with
// its name or, without one, at the instruction with its number. It ends where the next one starts.
void place_functions(Module& module);

struct MisplacedFunction {
  uint32_t index;
  std::string cause;
};

// Placed functions that share a label, or that have none and a number that cannot be their start.
// It stops at as many as one run can report.
std::vector<MisplacedFunction> find_misplaced_functions(const Module& module);

// The lowest `count` numbers that no declaration, call or constant uses.
std::vector<uint32_t> unused_function_numbers(const Module& module, size_t count);

// The end of a message about a label that is missing: `; did you mean 'name'?`, or nothing.
std::string suggest_label(const Module& module, std::string_view name);

}  // namespace aot::atlas
