// What libFuzzer feeds. A target may refuse its input with support::Error; anything else that it
// throws, and whatever a sanitizer reports, is a fault.
#pragma once

#include <span>
#include <string_view>

namespace fuzz {

struct Target {
  std::string_view name;
  void (*consume)(std::string_view bytes);
};

std::span<const Target> all_targets();

// Whether the target took the input.
bool accepts(const Target& target, std::string_view bytes);

}  // namespace fuzz
