// Reads `.ato` files.
#pragma once

#include <string>
#include <string_view>

#include "aot/atto/program.hpp"

namespace aot::atto {

inline constexpr uint32_t kMaxConstants = 1 << 20;
inline constexpr uint32_t kMaxVariables = 1 << 20;
inline constexpr uint32_t kMaxFunctions = 1 << 16;

bool looks_like_ato(std::string_view bytes);

// Throws support::Error. Code is never refused, since a bad word fails only if it is run.
Program read_ato(const std::string& name, std::string_view bytes);

}  // namespace aot::atto
