// Runs one listing in the interpreter, at -O0, at -O2 and with --check-heap, and compares them.
#pragma once

#include <cstdint>
#include <string>

#include "tests/fuzz/differential/languages.hpp"
#include "tests/fuzz/differential/quick_linker.hpp"

namespace fuzz {

struct Verdict {
  enum class Kind : uint8_t { Finished, Trapped, Inconclusive, Failed };

  Kind kind = Kind::Failed;
  std::string symptom{};  // Of a failure. Failures with one cause tend to share it.
  std::string details{};
};

// The work is done in a child process, so a compiler that crashes or hangs is a verdict too.
Verdict judge(const Language& language, const std::string& listing, const Image& runtime);

// For a fuzzer that watches the compiler's coverage, and its crashes, itself.
Verdict judge_in_this_process(const std::string& listing, const Image& runtime);

}  // namespace fuzz
