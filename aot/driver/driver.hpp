#pragma once

#include <string>
#include <vector>

namespace aot::driver {

// Does what the command line of atlas-aot asks. Failures throw what support::run_tool reports.
void run_command_line(const std::vector<std::string>& arguments);

}  // namespace aot::driver
