#pragma once

#include <cstdint>
#include <string>

#include "aot/atlas/module.hpp"

namespace aot::atlas {

// A listing that reads back as the same module, apart from its lines and source name.
std::string write_listing(const Module& module);

// One instruction on one line, with what its operand stands for: `LOAD_CONST &0002  // int64 : 40`.
std::string instruction_text(const Module& module, uint32_t index);
// The same for a step, which may be the return that the end of a function's code implies.
std::string step_text(const Module& module, const Step& step);

}  // namespace aot::atlas
