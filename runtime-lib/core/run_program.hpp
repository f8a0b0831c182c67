// What both kinds of executable do once they have started.
#pragma once

namespace runtime {

// Sets up the process, runs atlas_main, and exits with its status.
[[noreturn]] void run_program();

// Runs if atlas_main returns. The heap sets it, so that a program without objects links no heap.
extern void (*after_main)();

}  // namespace runtime
