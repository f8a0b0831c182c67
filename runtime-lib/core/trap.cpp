#include "runtime-lib/core/trap.hpp"

#include <unistd.h>

#include <cstddef>
#include <utility>

#include "runtime-lib/core/output.hpp"
#include "runtime-lib/core/platform.hpp"
#include "runtime-lib/core/system.hpp"
#include "runtime-lib/text/format_number.hpp"

namespace runtime {
namespace {

// A longer backtrace shows this many frames from each of its ends.
constexpr uint64_t kBacktraceEndFrames = 16;

char report_buffer[4 * kKiB];
size_t report_size;

void flush_report() {
  write_all(STDERR_FILENO, {report_buffer, std::exchange(report_size, 0)});
}

[[gnu::noinline]] void report_verbatim(std::string_view text) {
  for (const char byte : text) {
    if (report_size == sizeof report_buffer) flush_report();
    report_buffer[report_size++] = byte;
  }
}

void report_place(const Place& place) {
  report(atlas_program_info.names + place.function_name);
  report(place.line != 0 ? " at line " : " at instruction ");
  report(uint64_t{place.line != 0 ? place.line : place.instruction});
}

// Innermost first, inlined calls included.
template <class Visit>
void for_each_frame(ActiveCall call, Visit visit) {
  for (; call; call = call.caller()) {
    for (uint32_t index = call.place(); index != kNoPlace;) {
      const Place& place = atlas_program_info.places[index];
      visit(place);
      index = place.inlined_at;
    }
  }
}

void report_backtrace(ActiveCall call) {
  uint64_t frame_count = 0;
  for_each_frame(call, [&](const Place&) { ++frame_count; });
  uint64_t depth = 0;
  for_each_frame(call, [&](const Place& place) {
    if (depth < kBacktraceEndFrames || depth + kBacktraceEndFrames >= frame_count) {
      report("  #");
      report(depth);
      report(" ");
      report_place(place);
      report_verbatim("\n");
    } else if (depth == kBacktraceEndFrames) {
      report("  ... ");
      report(frame_count - 2 * kBacktraceEndFrames);
      report_verbatim(" more\n");
    }
    ++depth;
  });
}

}  // namespace

void begin_report(std::string_view heading) {
  try_to_flush_output();
  report_size = 0;  // The stack may have overflowed in the middle of another report.
  report(heading);
}

void report(std::string_view text) {
  text::escape_for_line(text, report_verbatim);
}

void report(int64_t number) {
  report(text::format_signed(number));
}

void report(uint64_t number) {
  report(text::format_unsigned(number));
}

void end_report(int status, ActiveCall call) {
  while (call && call.place() == kNoPlace) call = call.caller();
  if (call.place() != kNoPlace) {
    report(", in ");
    report_place(atlas_program_info.places[call.place()]);
  }
  report_verbatim("\n");
  if (atlas_program_info.print_backtrace) report_backtrace(call);
  flush_report();
  exit_process(status);
}

void begin_trap(Trap kind) {
  begin_report("trap: ");
  report(text::phrase_of(kind));
}

void trap_out_of_memory(uint64_t size) {
  trap(Trap::OutOfMemory, "cannot allocate ", size, " bytes");
}

extern "C" void atlas_trap_stack_overflow() {
  trap(Trap::StackOverflow);
}

}  // namespace runtime
