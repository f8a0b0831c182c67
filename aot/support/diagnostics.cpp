#include "aot/support/diagnostics.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <map>
#include <span>

#include "aot/support/unicode.hpp"

namespace aot::support {
namespace {

constexpr std::string_view kBold = "\033[1m";
constexpr std::string_view kRed = "\033[1;31m";
constexpr std::string_view kGreen = "\033[1;32m";
constexpr std::string_view kCyan = "\033[1;36m";
constexpr std::string_view kPlain = "\033[0m";

std::string place_of(const Diagnostic& diagnostic, std::string_view program) {
  const Location& location = diagnostic.location;
  if (location.file.empty()) {
    return std::string(diagnostic.severity == Severity::Error ? program : "");
  }
  std::string place = location.file;
  if (location.line != 0) place += fmt::format(":{}", location.line);
  if (location.column != 0) place += fmt::format(":{}", location.column);
  if (!location.position.empty()) place += ": " + location.position;
  return place;
}

bool stderr_takes_colour() {
  const char* no_colour = std::getenv("NO_COLOR");
  const char* terminal = std::getenv("TERM");
  return isatty(STDERR_FILENO) != 0 && (no_colour == nullptr || *no_colour == '\0') &&
         (terminal == nullptr || std::string_view(terminal) != "dumb");
}

// Sorts errors by line within each file. Notes stay with their error.
std::vector<Diagnostic> in_source_order(const std::vector<Diagnostic>& diagnostics) {
  std::map<std::string_view, size_t> file_ranks;
  std::multimap<std::pair<size_t, uint32_t>, std::span<const Diagnostic>> groups;
  for (auto first = diagnostics.begin(); first != diagnostics.end();) {
    const auto last = std::find_if(first + 1, diagnostics.end(), [](const Diagnostic& next) {
      return next.severity == Severity::Error;
    });
    const size_t rank = file_ranks.emplace(first->location.file, file_ranks.size()).first->second;
    groups.emplace(std::pair(rank, first->location.line), std::span(first, last));
    first = last;
  }
  std::vector<Diagnostic> sorted;
  for (const auto& [key, group] : groups) sorted.insert(sorted.end(), group.begin(), group.end());
  return sorted;
}

}  // namespace

Error::Error(std::vector<Diagnostic> diagnostics)
    : std::runtime_error(render(diagnostics)), diagnostics_(std::move(diagnostics)) {}

Error::Error(std::string message) : Error(Location{}, std::move(message)) {}

Error::Error(Location location, std::string message)
    : Error(std::vector<Diagnostic>{{Severity::Error, std::move(location), std::move(message)}}) {}

void Diagnostics::error(Location location, std::string message) {
  if (error_count_ == kMaxErrors) {
    std::vector<Diagnostic> sorted = in_source_order(diagnostics_);
    sorted.push_back({Severity::Note, {}, fmt::format("stopping after {} errors", kMaxErrors)});
    throw Error(std::move(sorted));
  }
  ++error_count_;
  diagnostics_.push_back({Severity::Error, std::move(location), std::move(message)});
}

void Diagnostics::note(Location location, std::string message) {
  diagnostics_.push_back({Severity::Note, std::move(location), std::move(message)});
}

void Diagnostics::add(const Error& error) {
  for (const Diagnostic& each : error.diagnostics()) {
    if (each.severity == Severity::Error) {
      this->error(each.location, each.message);
    } else {
      note(each.location, each.message);
    }
  }
}

Error Diagnostics::as_error() const {
  return Error(in_source_order(diagnostics_));
}

void Diagnostics::throw_if_any() const {
  if (has_errors()) throw as_error();
}

std::string render(const std::vector<Diagnostic>& diagnostics, std::string_view program,
                   bool colour) {
  const auto paint = [&](std::string_view style, std::string_view text) {
    return colour ? fmt::format("{}{}{}", style, text, kPlain) : std::string(text);
  };
  std::string text;
  for (const Diagnostic& diagnostic : diagnostics) {
    const std::string place = place_of(diagnostic, program);
    if (!place.empty()) text += paint(kBold, printable(place) + ": ");
    text +=
        diagnostic.severity == Severity::Error ? paint(kRed, "error: ") : paint(kCyan, "note: ");
    text += printable(diagnostic.message) + '\n';
    if (!diagnostic.location.excerpt.empty()) {
      text += diagnostic.location.excerpt + '\n' + paint(kGreen, diagnostic.location.marker) + '\n';
    }
  }
  return text;
}

void report(const std::vector<Diagnostic>& diagnostics, std::string_view program) {
  std::fputs(render(diagnostics, program, stderr_takes_colour()).c_str(), stderr);
}

std::string quote(std::string_view text) {
  constexpr size_t kLongest = 80;
  if (text.size() <= kLongest) return fmt::format("'{}'", text);
  return fmt::format("'{}...'", text.substr(0, code_point_start(text, kLongest)));
}

std::string count_of(uint64_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::string too_many(std::string_view plural, uint64_t limit) {
  return fmt::format("there are more {} than the limit of {}", plural, limit);
}

}  // namespace aot::support
