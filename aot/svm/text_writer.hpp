// Writes `.svm` text.
#pragma once

#include <string>

#include "aot/svm/program.hpp"

namespace aot::svm {

// Text that reads back as a program which behaves the same, instruction for instruction.
std::string write_text(const Program& program);

// One line of that text.
std::string instruction_text(const Program& program, size_t index);

}  // namespace aot::svm
