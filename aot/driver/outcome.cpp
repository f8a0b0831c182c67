#include "aot/driver/outcome.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "aot/support/unicode.hpp"

namespace aot::driver {
namespace {

// The part of a line around `offset`, with its line break.
std::string excerpt_at(std::string_view text, size_t offset) {
  constexpr size_t kReach = 60;
  const size_t line_start = text.substr(0, offset).rfind('\n') + 1;
  if (line_start == text.size()) return "nothing more";
  const size_t start = std::max(line_start, offset - std::min(offset, kReach));
  const size_t line_end = std::min(text.find('\n', offset), text.size() - 1) + 1;
  const size_t end = std::min(line_end, offset + kReach);
  return fmt::format("{}\"{}\"{}", start > line_start ? "..." : "",
                     support::printable(text.substr(start, end - start)),
                     end < line_end ? "..." : "");
}

Difference text_difference(std::string_view name, std::string_view first, std::string_view second) {
  const auto stop = std::ranges::mismatch(first, second).in1;
  const size_t offset = stop - first.begin();
  return {fmt::format("{}, line {}", name, 1 + std::count(first.begin(), stop, '\n')),
          excerpt_at(first, offset), excerpt_at(second, offset)};
}

// Leaves the details out of `trap: PHRASE: DETAILS, in FUNCTION at line N`.
std::string trap_of(std::string_view errors) {
  constexpr std::string_view kPrefix = "trap: ";
  const size_t start = errors.find(kPrefix);
  if (start == std::string_view::npos) return "no trap";
  std::string_view line = errors.substr(start + kPrefix.size());
  line = line.substr(0, line.find('\n'));

  const std::string phrase(line.substr(0, line.find_first_of(":,")));
  const size_t place = line.rfind(", in ");
  const bool ran_out = phrase == "stack overflow" || phrase == "out of memory";
  return ran_out || place == std::string_view::npos ? phrase
                                                    : phrase + std::string(line.substr(place));
}

std::string ending_of(const Outcome& outcome) {
  const std::string said = outcome.errors.substr(0, outcome.errors.find('\n'));
  return outcome.status.describe() + (said.empty() ? "" : ": " + said);
}

std::optional<Difference> file_difference(const Outcome& first, const Outcome& second) {
  const auto [one, other] = std::ranges::mismatch(first.files, second.files);
  const bool in_first = one != first.files.end();
  const bool in_second = other != second.files.end();
  if (!in_first && !in_second) return std::nullopt;
  if (in_first && !second.files.contains(one->first)) {
    return Difference{"file " + one->first, "left it", "did not"};
  }
  if (!first.files.contains(other->first)) {
    return Difference{"file " + other->first, "did not leave it", "did"};
  }
  return text_difference("file " + one->first, one->second, other->second);
}

}  // namespace

std::optional<Difference> first_difference(const Outcome& first, const Outcome& second) {
  if (first.output != second.output) return text_difference("stdout", first.output, second.output);
  if (trap_of(first.errors) != trap_of(second.errors)) {
    return Difference{"the trap", trap_of(first.errors), trap_of(second.errors)};
  }
  if (first.status != second.status) {
    return Difference{"the exit status", ending_of(first), ending_of(second)};
  }
  return file_difference(first, second);
}

}  // namespace aot::driver
