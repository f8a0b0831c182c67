// An Atto program as text for people. Traps and debuggers count its lines.
#pragma once

#include <string>

#include "aot/atto/program.hpp"

namespace aot::atto {

std::string write_listing(const Program& program);

// Fills in the lines of every Code.
void number_lines(Program& program);

// The instruction that starts at this word.
std::string instruction_text(const Program& program, uint32_t code, uint32_t word);

}  // namespace aot::atto
