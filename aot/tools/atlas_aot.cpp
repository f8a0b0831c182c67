#include "aot/driver/driver.hpp"

int main(int argc, char** argv) {
  return aot::driver::run_command_line({argv + 1, argv + argc});
}
