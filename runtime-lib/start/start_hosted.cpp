// The start of an executable that is linked with foreign code and the system's C library.
#include <cstdio>
#include <cstdlib>

#include "runtime-lib/core/platform.hpp"
#include "runtime-lib/core/run_program.hpp"

void runtime::flush_foreign_output() {
  std::fflush(stdout);
}

void runtime::exit_process(int status) {
  std::exit(status);
}

int main() {
  runtime::run_program();
}
