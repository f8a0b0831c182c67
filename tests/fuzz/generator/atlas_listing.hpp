#pragma once

#include <string>

#include "tests/fuzz/generator/sketch.hpp"

namespace fuzz {

// Renders a sketch as an Atlas77 listing. A line is a label, an instruction, empty, or one of:
//   push CONSTANT    extern NAME    function NAME @NUMBER args COUNT    struct DECLARATION
std::string atlas_listing(const Lines& code);

}  // namespace fuzz
