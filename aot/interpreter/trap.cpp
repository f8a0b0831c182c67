#include "aot/interpreter/trap.hpp"

#include <cerrno>
#include <cstring>

#include "runtime-lib/abi.hpp"

namespace aot::interpreter {

Ending trapped(Trap trap, std::string place) {
  trap.place = std::move(place);
  return {runtime::kTrapStatus, std::move(trap)};
}

Trap io_trap(std::string_view action, std::string_view cause) {
  return Trap(TrapKind::InputOutput, "cannot " + std::string(action) + ": " + std::string(cause));
}

Trap system_trap(std::string_view action) {
  return io_trap(action, std::strerror(errno));
}

std::string trap_line(const Trap& trap) {
  std::string line = "trap: " + std::string(runtime::text::phrase_of(trap.kind));
  if (!trap.details.empty()) line += ": " + trap.details;
  if (!trap.place.empty()) line += ", in " + trap.place;
  return escaped_for_line(line) + '\n';
}

std::string escaped_for_line(std::string_view text) {
  std::string escaped;
  runtime::text::escape_for_line(text, [&](std::string_view piece) { escaped += piece; });
  return escaped;
}

}  // namespace aot::interpreter
