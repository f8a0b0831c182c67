// Ending the program with one line on stderr, after the output so far.
#pragma once

#include <cstdint>
#include <string_view>

#include "runtime-lib/core/places.hpp"
#include "runtime-lib/text/trap_text.hpp"

namespace runtime {

using text::Trap;

// The pieces of a report. Text is escaped, so that the report stays one line. Other types may add
// overloads of `report`.
[[gnu::cold]] void begin_report(std::string_view heading);
[[gnu::cold]] void report(std::string_view text);
[[gnu::cold]] void report(int64_t number);
[[gnu::cold]] void report(uint64_t number);
// Adds the place of `call`, and a backtrace if the program was built for one.
[[noreturn, gnu::cold]] void end_report(int status, ActiveCall call = ActiveCall::into_runtime());

[[gnu::cold]] void begin_trap(Trap kind);

template <class... Details>
[[noreturn, gnu::cold, gnu::noinline]] void trap(Trap kind, Details... details) {
  begin_trap(kind);
  if constexpr (sizeof...(details) > 0) report(": ");
  (report(details), ...);
  end_report(kTrapStatus);
}

[[noreturn, gnu::cold]] void trap_out_of_memory(uint64_t size);

}  // namespace runtime
