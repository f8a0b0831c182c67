#include "aot/atlas/builtins.hpp"

#include <algorithm>

namespace aot::atlas {
namespace {

constexpr auto kBuiltins = [] {
  using enum Need;
  return std::to_array<BuiltinInfo>({
      {Builtin::Print, "print", {{Any}, Kind::Unit}},
      {Builtin::Println, "println", {{Any}, Kind::Unit}},
      {Builtin::Panic, "panic", {{Any}, Kind::Unit}},
      {Builtin::Input, "input", {{}, Kind::String}},
      {Builtin::Len, "len", {{Array}, Kind::UInt64}},
      {Builtin::Slice, "slice", {{Array, Number, Number}, Kind::Array}},
      {Builtin::StrLen, "str_len", {{String}, Kind::Int64}},
      {Builtin::StrCmp, "str_cmp", {{String, String}, Kind::Int64}},
      {Builtin::Trim, "trim", {{String}, Kind::String}},
      {Builtin::ToUpper, "to_upper", {{String}, Kind::String}},
      {Builtin::ToLower, "to_lower", {{String}, Kind::String}},
      {Builtin::Split, "split", {{String, String}, Kind::Array}},
      {Builtin::ToChars, "to_chars", {{String}, Kind::Array}},
      {Builtin::FromChars, "from_chars", {{Array}, Kind::String}},
      {Builtin::Sqrt, "sqrt", {{Number}, Kind::Float64}},
      {Builtin::Sin, "sin_f", {{Number}, Kind::Float64}},
      {Builtin::Cos, "cos_f", {{Number}, Kind::Float64}},
      {Builtin::Round, "round", {{Number}, Kind::Int64}},
      {Builtin::Min, "min", {{Number, Number}, Kind::Int64}},
      {Builtin::Max, "max", {{Number, Number}, Kind::Int64}},
      {Builtin::Random, "random", {{Number, Number}, Kind::Int64}},
      {Builtin::Memcpy, "memcpy", {{Any}, std::nullopt}},
      {Builtin::Take, "take", {{Any}, std::nullopt}},
      {Builtin::Swap, "swap", {{Reference, Reference}, Kind::Unit}},
      {Builtin::Replace, "replace", {{Reference, Any}, std::nullopt}},
      {Builtin::DeleteFromRef, "delete_from_ref", {{Any}, Kind::Unit}},
      {Builtin::ReadFile, "read_file", {{String}, Kind::String}},
      {Builtin::WriteFile, "write_file", {{String, String}, Kind::Unit}},
      {Builtin::FileExists, "file_exists", {{String}, Kind::Bool}},
      {Builtin::RemoveFile, "remove_file", {{String}, Kind::Unit}},
      {Builtin::ReadDir, "read_dir", {{String}, Kind::Array}},
      {Builtin::CloseFile, "close_file", {{Any}, Kind::Unit}},
      {Builtin::Now, "now", {{}, Kind::Struct}},
      {Builtin::Sleep, "sleep", {{Struct}, Kind::Unit}},
      {Builtin::FormatTime, "format_time", {{Struct, String}, Kind::String}},
      {Builtin::FormatTimeIso, "format_time_iso", {{Struct}, Kind::String}},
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
