// The externs of Atlas77's standard library.
#pragma once

#include <span>
#include <string_view>

#include "aot/atlas/program.hpp"
#include "aot/atlas/signature.hpp"

namespace aot::atlas {

// The struct from `now` holds seconds and nanoseconds.
inline constexpr uint32_t kTimeFieldCount = 2;

struct BuiltinInfo {
  Builtin builtin;
  std::string_view name;
  Signature signature;
};

std::span<const BuiltinInfo> all_builtins();
const BuiltinInfo& builtin_info(Builtin builtin);
const BuiltinInfo* find_builtin(std::string_view name);  // Null if there is none.

}  // namespace aot::atlas
