// How an interpreted program ends.
#pragma once

#include <exception>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "runtime-lib/text/trap_text.hpp"

namespace aot::interpreter {

using TrapKind = runtime::text::Trap;

// Thrown where the fault is seen. The machine that catches it knows the place.
struct Trap : std::exception {
  explicit Trap(TrapKind kind, std::string details = {})
      : kind(kind), details(std::move(details)) {}

  TrapKind kind;
  std::string details;
  std::string place;  // Such as `fib at line 12`.
};

struct Ending {
  int status = 0;
  std::optional<Trap> trap{};
};

// The ending that a trap at this place gives.
Ending trapped(Trap trap, std::string place);

// An `i/o error` that reads `cannot ACTION: CAUSE`.
Trap io_trap(std::string_view action, std::string_view cause);
// The same, with the cause that is in errno.
Trap system_trap(std::string_view action);

// The line for stderr, with its newline.
std::string trap_line(const Trap& trap);

// With its control characters as escapes.
std::string escaped_for_line(std::string_view text);

}  // namespace aot::interpreter
