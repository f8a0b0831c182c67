// A listing in a form that is easy to write and to cut down.
#pragma once

#include <string>
#include <vector>

namespace fuzz {

using Lines = std::vector<std::string>;

// Lines that make one statement, expression or function.
struct Fragment {
  size_t begin;
  size_t end;
  std::string substitute{};  // The simplest line that could stand in for them, if one is needed.
};

// A line is a label, an instruction, empty, or one of:
//   push CONSTANT    extern NAME    function NAME @NUMBER args COUNT
struct Sketch {
  Lines structs;
  Lines code;
  std::vector<Fragment> fragments;
  // For another language than Atlas77: makes the file from the code.
  std::string (*render)(const Lines&) = nullptr;

  std::string listing() const;
};

// Renders code that is the text itself.
std::string joined(const Lines& lines);

}  // namespace fuzz
