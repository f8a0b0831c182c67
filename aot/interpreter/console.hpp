#pragma once

#include <cstdint>
#include <cstdio>
#include <string>
#include <string_view>

#include "aot/interpreter/trap.hpp"

namespace aot::interpreter {

// A program's input and output. They are C streams so that what foreign code prints keeps its
// place. A failure throws a Trap.
class Console {
 public:
  Console(std::FILE* input, std::FILE* output) : input_(input), output_(output) {}

  void write(std::string_view bytes);
  void flush();
  // Flushes at the end of a run. A failure becomes the ending, unless that is already a trap.
  Ending finish(Ending ending);
  // Flushes first. The line comes without its newline, and is empty at the end of the input.
  // It takes at most `limit` bytes, counting the newline.
  std::string read_line(size_t limit = SIZE_MAX);

 private:
  std::FILE* input_;
  std::FILE* output_;
};

}  // namespace aot::interpreter
