// A program of any language, in a form that is easy to write and to cut down.
#pragma once

#include <cstddef>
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

// Renders code that is the text itself.
std::string joined(const Lines& lines);

struct Sketch {
  Lines code;  // A line that has been cut is empty.
  std::vector<Fragment> fragments;
  std::string (*render)(const Lines& code) = joined;

  std::string listing() const { return render(code); }
};

}  // namespace fuzz
