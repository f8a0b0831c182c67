#include "aot/atlas/builtins.hpp"

#include <algorithm>
#include <array>
#include <optional>

namespace aot::atlas {
namespace {

constexpr auto kBuiltins = [] {
  using enum Kind;
  return std::to_array<BuiltinInfo>({
      {Builtin::Print, "print", {{kAnyValue}, Unit}},
      {Builtin::Println, "println", {{kAnyValue}, Unit}},
      {Builtin::Panic, "panic", {{kAnyValue}, Unit}},
      {Builtin::Input, "input", {{}, String}},
      {Builtin::Len, "len", {{Array}, UInt64}},
      {Builtin::Slice, "slice", {{Array, UInt64, UInt64}, Array}},
      {Builtin::StrLen, "str_len", {{String}, Int64}},
      {Builtin::StrCmp, "str_cmp", {{String, String}, Int64}},
      {Builtin::Trim, "trim", {{String}, String}},
      {Builtin::ToUpper, "to_upper", {{String}, String}},
      {Builtin::ToLower, "to_lower", {{String}, String}},
      {Builtin::Split, "split", {{String, String}, Array}},
      {Builtin::ToChars, "to_chars", {{String}, Array}},
      {Builtin::FromChars, "from_chars", {{Array}, String}},
      {Builtin::Sqrt, "sqrt", {{Float64}, Float64}},
      {Builtin::Sin, "sin_f", {{Float64}, Float64}},
      {Builtin::Cos, "cos_f", {{Float64}, Float64}},
      {Builtin::Round, "round", {{Float64}, Int64}},
      {Builtin::Min, "min", {{Int64, Int64}, Int64}},
      {Builtin::Max, "max", {{Int64, Int64}, Int64}},
      {Builtin::Random, "random", {{Int64, Int64}, Int64}},
      {Builtin::Memcpy, "memcpy", {{kAnyValue}, std::nullopt}},
      {Builtin::Take, "take", {{kAnyValue}, std::nullopt}},
      {Builtin::Swap, "swap", {{Reference, Reference}, Unit}},
      {Builtin::Replace, "replace", {{Reference, kAnyValue}, std::nullopt}},
      {Builtin::DeleteFromRef, "delete_from_ref", {{kAnyValue}, Unit}},
      {Builtin::ReadFile, "read_file", {{String}, String}},
      {Builtin::WriteFile, "write_file", {{String, String}, Unit}},
      {Builtin::FileExists, "file_exists", {{String}, Bool}},
      {Builtin::RemoveFile, "remove_file", {{String}, Unit}},
      {Builtin::ReadDir, "read_dir", {{String}, Array}},
      {Builtin::CloseFile, "close_file", {{kAnyValue}, Unit}},
      {Builtin::Now, "now", {{}, Struct}},
      {Builtin::Sleep, "sleep", {{Struct}, Unit}},
      {Builtin::FormatTime, "format_time", {{Struct, String}, String}},
      {Builtin::FormatTimeIso, "format_time_iso", {{Struct}, String}},
  });
}();

static_assert([] {
  for (size_t row = 0; row < kBuiltins.size(); ++row) {
    if (static_cast<size_t>(kBuiltins[row].builtin) != row) return false;
  }
  return kBuiltins.back().builtin == Builtin::FormatTimeIso;
}());

}  // namespace

std::span<const BuiltinInfo> all_builtins() {
  return kBuiltins;
}

const BuiltinInfo& builtin_info(Builtin builtin) {
  return kBuiltins[static_cast<size_t>(builtin)];
}

const BuiltinInfo* find_builtin(std::string_view name) {
  const auto* row = std::find_if(kBuiltins.begin(), kBuiltins.end(),
                                 [&](const BuiltinInfo& each) { return each.name == name; });
  return row == kBuiltins.end() ? nullptr : row;
}

}  // namespace aot::atlas
