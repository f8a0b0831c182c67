// What one run of a program did, and how two runs differ.
#pragma once

#include <map>
#include <optional>
#include <string>

#include "aot/driver/process.hpp"

namespace aot::driver {

struct Outcome {
  std::string output{};
  std::string errors{};
  ExitStatus status{};
  std::map<std::string, std::string> files{};  // The contents of its folder afterwards, by path.
};

struct Difference {
  std::string subject;  // `stdout, line 3`
  std::string first;
  std::string second;
};

// Looks at stdout, then a trap's phrase and place, then the status, then the files. The place where
// the stack or memory ran out is not compared, since it depends on how the program was run.
std::optional<Difference> first_difference(const Outcome& first, const Outcome& second);

}  // namespace aot::driver
