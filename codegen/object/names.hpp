#pragma once

#include <algorithm>
#include <string>
#include <string_view>

namespace codegen::object {

// Control characters become '?', so that no name ends early, breaks a line or drives a terminal.
inline std::string printable(std::string_view name) {
  constexpr unsigned char kDelete = 0x7f;
  std::string text(name);
  std::ranges::replace_if(
      text, [](unsigned char c) { return c < ' ' || c == kDelete; }, '?');
  return text;
}

}  // namespace codegen::object
