// Guesses about a code, made before it is translated. A wrong one costs speed and nothing else.
#pragma once

#include <cstdint>
#include <vector>

#include "aot/atto/program.hpp"

namespace aot::atto {

struct WordForecast {
  std::vector<int32_t> jump_offsets;  // Those that a JMP is likely to get.
  bool is_loop_header = false;
  uint32_t values_used = 0;  // How many of those on the stack the loop that starts here works on.
};

struct Forecast {
  std::vector<WordForecast> words;
  // All that a PUSHVAR could name, the busiest first.
  std::vector<int32_t> variables;
};

Forecast make_forecast(const Program& program, uint32_t code);

}  // namespace aot::atto
