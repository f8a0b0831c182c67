// Signals, on bare system calls.
#pragma once

#include <csignal>

namespace runtime {

void ignore_signal(int number);

// The handler runs once, on a stack of its own, and must not return.
void handle_fatal_signal(int number, void (*handler)(int, siginfo_t*, void*));

// From such a handler: dies of the signal after all.
[[noreturn]] void die_of_signal(int number);

}  // namespace runtime
