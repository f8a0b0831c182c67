#include "runtime-lib/core/run_program.hpp"

#include <cstdint>

#include "runtime-lib/abi.hpp"
#include "runtime-lib/core/output.hpp"
#include "runtime-lib/core/platform.hpp"
#include "runtime-lib/core/signals.hpp"
#include "runtime-lib/core/stack.hpp"

namespace runtime {

void (*after_main)();

namespace {

[[noreturn]] void run_main() {
  const int64_t status = atlas_main();
  if (after_main != nullptr) after_main();
  atlas_exit(status);
}

}  // namespace

void run_program() {
  // A write to a closed pipe, or past the limit on file size, should fail rather than kill.
  ignore_signal(SIGPIPE);
  ignore_signal(SIGXFSZ);
  set_up_output();
  run_on_program_stack(run_main);
}

extern "C" void atlas_exit(int64_t status) {
  flush_output();
  exit_process(static_cast<int>(status));
}

}  // namespace runtime
