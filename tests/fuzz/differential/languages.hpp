// What a campaign needs of each front end.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "aot/driver/outcome.hpp"
#include "tests/fuzz/generator/sketch.hpp"

namespace fuzz {

struct Language {
  std::string_view name;
  std::string_view extension;
  Sketch (*generate)(uint64_t seed);
  std::optional<aot::driver::Outcome> (*interpret)(const std::string& listing);
};

// Throws std::invalid_argument if there is none.
const Language& language_named(std::string_view name);

}  // namespace fuzz
