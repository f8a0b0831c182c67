#pragma once

#include <cstdint>
#include <string>

namespace aot::support {

// Something that --explain says about one instruction.
struct Remark {
  std::string function;
  uint32_t line;  // 0 if the module has no lines.
  uint32_t instruction;
  std::string text;
};

}  // namespace aot::support
