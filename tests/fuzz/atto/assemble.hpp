#pragma once

#include <string>

#include "tests/fuzz/generator/sketch.hpp"

namespace fuzz::atto {

// The bytes of an `.ato` file. A line is empty, `LABEL:`, a word (an opcode's name or an integer),
// or pushes a constant:
//   number NUMBER    string TEXT    bool 0|1    null    function WORD...
//   offset TO FROM   the distance from one label to another, a missing one being word 0
std::string assemble(const Lines& lines);

}  // namespace fuzz::atto
