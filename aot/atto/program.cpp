#include "aot/atto/program.hpp"

#include <algorithm>

namespace aot::atto {

bool may_read_input(const Program& program) {
  return std::ranges::any_of(program.codes, [](const Code& code) {
    return std::ranges::count(code.words, static_cast<int32_t>(Opcode::ReadLine)) != 0;
  });
}

}  // namespace aot::atto
