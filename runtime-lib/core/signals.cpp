#include "runtime-lib/core/signals.hpp"

#include <cstdint>

#include "runtime-lib/core/platform.hpp"
#include "runtime-lib/core/system.hpp"

namespace runtime {
namespace {

// The kernel's struct sigaction, which is not the C library's.
struct SignalAction {
  uintptr_t handler;
  uint64_t flags;
  uintptr_t restorer = 0;
  uint64_t blocked = 0;
};

// The kernel runs no handler without this flag, though ours never return to a restorer.
constexpr uint64_t kHasRestorer = 0x0400'0000;

alignas(16) char handler_stack[64 * kKiB];

void set_action(int number, const SignalAction& action) {
  system_call(SYS_rt_sigaction, number, &action, 0, sizeof action.blocked);
}

}  // namespace

void ignore_signal(int number) {
  set_action(number, {.handler = reinterpret_cast<uintptr_t>(SIG_IGN), .flags = 0});
}

void handle_fatal_signal(int number, void (*handler)(int, siginfo_t*, void*)) {
  const stack_t stack{.ss_sp = handler_stack, .ss_flags = 0, .ss_size = sizeof handler_stack};
  system_call(SYS_sigaltstack, &stack, 0);
  set_action(number, {.handler = reinterpret_cast<uintptr_t>(handler),
                      .flags = SA_SIGINFO | SA_ONSTACK | SA_RESETHAND | SA_NODEFER | kHasRestorer});
  // A parent may have left the signal blocked.
  const uint64_t signals = uint64_t{1} << (number - 1);
  system_call(SYS_rt_sigprocmask, SIG_UNBLOCK, &signals, 0, sizeof signals);
}

void die_of_signal(int number) {
  system_call(SYS_tkill, system_call(SYS_gettid), number);
  exit_process(128 + number);  // The first process of a container is deaf to its own signals.
}

}  // namespace runtime
