// Messages about bad input, and the exception that carries them to `main`.
#pragma once

#include <cstdint>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace aot::support {

// The place that a message is about. Every part is optional.
struct Location {
  std::string file{};
  uint32_t line = 0;       // From 1.
  uint32_t column = 0;     // From 1, in code points.
  std::string excerpt{};   // The source line, or as much of it as is worth showing.
  std::string marker{};    // What goes under the excerpt: blanks, then `^~~`.
  std::string position{};  // In a binary file: `function 'fib', instruction 3`.
};

enum class Severity : uint8_t { Error, Note };

struct Diagnostic {
  Severity severity = Severity::Error;
  Location location;
  std::string message;
};

// A fault in the input or the environment, never in the program. what() is the uncoloured text.
class Error : public std::runtime_error {
 public:
  explicit Error(std::vector<Diagnostic> diagnostics);
  explicit Error(std::string message);
  Error(Location location, std::string message);

  const std::vector<Diagnostic>& diagnostics() const { return diagnostics_; }

 private:
  std::vector<Diagnostic> diagnostics_;
};

// Collects errors so that one run can report several.
class Diagnostics {
 public:
  static constexpr unsigned kMaxErrors = 20;

  // Throws what has been collected once there are more than kMaxErrors.
  void error(Location location, std::string message);
  void add(const Error& error);
  // Adds to the last error.
  void note(Location location, std::string message);
  void note(std::string message) { note({}, std::move(message)); }

  bool has_errors() const { return error_count_ != 0; }
  // With the errors of each file in the order of their lines.
  Error as_error() const;
  void throw_if_any() const;

 private:
  std::vector<Diagnostic> diagnostics_;
  unsigned error_count_ = 0;
};

// `program` stands in for the file in an error that has none.
std::string render(const std::vector<Diagnostic>& diagnostics, std::string_view program = {},
                   bool colour = false);

// Writes to stderr, in colour if that is a terminal and NO_COLOR is not set.
void report(const std::vector<Diagnostic>& diagnostics, std::string_view program = {});

// For messages: `'text'`, cut short if it is long.
std::string quote(std::string_view text);
// For messages: `1 value`, `2 values`.
std::string count_of(uint64_t count, std::string_view noun);
// A whole message: `there are more labels than the limit of 100`.
std::string too_many(std::string_view plural, uint64_t limit);

}  // namespace aot::support
