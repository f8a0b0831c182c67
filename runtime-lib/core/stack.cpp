// The program's stack is a mapping of its own, so that its size does not depend on `ulimit -s`.
// Below it lies a guard, and a fault there is reported as a stack overflow.
#include "runtime-lib/core/stack.hpp"

#include <sys/mman.h>
#include <sys/resource.h>
#include <ucontext.h>

#include <algorithm>
#include <cstddef>
#include <initializer_list>

#include "runtime-lib/core/signals.hpp"
#include "runtime-lib/core/system.hpp"
#include "runtime-lib/core/trap.hpp"

namespace runtime {

extern "C" [[noreturn]] void atlas_switch_stack(char* top, void (*body)());

namespace {

constexpr size_t kFullStackSize = 512 * kMiB;
constexpr size_t kLeastStackSize = 256 * kKiB;
// Under a cap on memory, the stack takes one part in this many.
constexpr size_t kShareOfCap = 4;

char* stack_bottom;
char* stack_top;

size_t wanted_stack_size() {
  size_t size = kFullStackSize;
  for (const int resource : {RLIMIT_AS, RLIMIT_DATA}) {
    rlimit limit{RLIM_INFINITY, RLIM_INFINITY};
    system_call(SYS_getrlimit, resource, &limit);
    size = std::min(size, limit.rlim_cur / kShareOfCap);
  }
  return std::max(size, kLeastStackSize);
}

bool map_stack(size_t size) {
  char* guard = map_memory(kStackGuardSize + size, MAP_NORESERVE | MAP_STACK);
  if (guard == nullptr) return false;
  stack_bottom = guard + kStackGuardSize;
  stack_top = stack_bottom + size;
  return system_call(SYS_mprotect, guard, kStackGuardSize, PROT_NONE) == 0;
}

void on_segmentation_fault(int number, siginfo_t* fault, void* context) {
  const auto* address = static_cast<const char*>(fault->si_addr);
  const bool is_in_guard = address >= stack_bottom - kStackGuardSize && address < stack_bottom;
  if (fault->si_code != SEGV_ACCERR || !is_in_guard) die_of_signal(number);

  // The frame that faulted is half built, so the place is that of the last call that succeeded.
  const greg_t* registers = static_cast<ucontext_t*>(context)->uc_mcontext.gregs;
  const char* used = std::max(reinterpret_cast<char*>(registers[REG_RSP]), stack_bottom);
  begin_trap(Trap::StackOverflow);
  end_report(kTrapStatus, ActiveCall::first_between(used, stack_top));
}

}  // namespace

void run_on_program_stack(void (*body)()) {
  for (size_t size = wanted_stack_size(); size >= kLeastStackSize; size /= 2) {
    if (!map_stack(round_up(size, kSystemPageSize))) continue;
    handle_fatal_signal(SIGSEGV, on_segmentation_fault);
    atlas_switch_stack(stack_top, body);
  }
  begin_trap(Trap::OutOfMemory);
  report(": no room for a stack");
  end_report(kTrapStatus, {});
}

}  // namespace runtime
