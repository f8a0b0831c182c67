// The stack that the program runs on.
#pragma once

namespace runtime {

// Runs `body`, which must not return, on a large stack whose overflow is a trap.
[[noreturn]] void run_on_program_stack(void (*body)());

}  // namespace runtime
