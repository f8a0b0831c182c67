// atlas-aot: compiles a module to an executable.

#include <cstdlib>

#include "aot/driver/driver.hpp"
#include "aot/support/tool.hpp"

int main(int argc, char** argv) {
  return aot::support::run_tool("atlas-aot", [&] {
    aot::driver::run_command_line({argv + 1, argv + argc});
    return EXIT_SUCCESS;
  });
}
