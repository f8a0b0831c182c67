// The .svm.bin form: instructions, one after another, without a header.
#pragma once

#include <string>
#include <string_view>

#include "aot/svm/program.hpp"

namespace aot::svm {

// Whether the bytes are whole instructions from first to last. No text is.
bool looks_like_binary(std::string_view bytes);

// Throws support::Error, which calls the file `name`.
Program read_binary(const std::string& name, std::string_view bytes);

std::string write_binary(const Program& program);

}  // namespace aot::svm
