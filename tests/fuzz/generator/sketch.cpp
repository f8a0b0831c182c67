#include "tests/fuzz/generator/sketch.hpp"

namespace fuzz {

std::string joined(const Lines& lines) {
  std::string text;
  for (const std::string& line : lines) text += line.empty() ? "" : line + '\n';
  return text;
}

}  // namespace fuzz
