#pragma once

#include <string>
#include <vector>

namespace aot::driver {

// Does what the command line asks, reports any failure, and gives the exit status.
int run_command_line(const std::vector<std::string>& arguments);

}  // namespace aot::driver
