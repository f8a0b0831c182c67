#pragma once

#include <string_view>

#include "aot/driver/linker.hpp"
#include "aot/driver/source_program.hpp"

namespace aot::driver {

// Runs the program in the interpreter and as the executable with these bytes, giving both this
// process's stdin. Throws Error with the first difference.
void cross_check(const SourceProgram& source, std::string_view executable, const LinkOptions& link,
                 const Installation& installation);

}  // namespace aot::driver
