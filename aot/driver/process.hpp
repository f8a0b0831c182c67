// Running other programs. No shell takes part, so every argument stays the text that it is.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace aot::driver {

struct Command {
  std::vector<std::string> arguments;  // The first is a path, or a name to look for in $PATH.
  // Files for the standard streams.
  std::string input = "/dev/null";
  std::string output = "/dev/null";
  std::string errors = "/dev/null";
  std::string folder{};  // Where it runs, if not here.
};

struct ExitStatus {
  int code = 0;
  int signal = 0;  // If not zero, this ended the process.

  bool operator==(const ExitStatus&) const = default;
  // `exited with status 1`, `was killed by signal 11 (Segmentation fault)`
  std::string describe() const;
};

// Waits for the command. A signal that would end this process ends the command first, so that
// nothing writes to temporary files while they are removed. Throws Error if it cannot start.
ExitStatus run(const Command& command);

// Turns this process into the executable with these bytes, or throws Error.
[[noreturn]] void become(std::string_view executable, const std::string& name);

// The arguments as one would type them into a shell.
std::string as_typed(const std::vector<std::string>& arguments);

}  // namespace aot::driver
