#pragma once

namespace runtime {

// Sets up the process, runs atlas_main, and exits with its status.
[[noreturn]] void run_program();

}  // namespace runtime
