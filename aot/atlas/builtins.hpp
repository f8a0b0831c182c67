// The externs of Atlas77's standard library.
#pragma once

#include <cstdint>
#include <span>
#include <string_view>

#include "aot/atlas/signature.hpp"

namespace aot::atlas {

// The struct from `now` holds seconds and nanoseconds.
inline constexpr uint32_t kSecondsField = 0;
inline constexpr uint32_t kNanosecondsField = 1;
inline constexpr uint32_t kTimeFieldCount = 2;

enum class Builtin : uint8_t {
  Print,
  Println,
  Panic,
  Input,
  Len,
  Slice,
  StrLen,
  StrCmp,
  Trim,
  ToUpper,
  ToLower,
  Split,
  ToChars,
  FromChars,
  Sqrt,
  Sin,
  Cos,
  Round,
  Min,
  Max,
  Random,
  Memcpy,
  Take,
  Swap,
  Replace,
  DeleteFromRef,
  ReadFile,
  WriteFile,
  FileExists,
  RemoveFile,
  ReadDir,
  CloseFile,
  Now,
  Sleep,
  FormatTime,
  FormatTimeIso,
};

// What a program exits with after `panic`.
inline constexpr int kPanicStatus = 1;

struct BuiltinInfo {
  Builtin builtin;
  std::string_view name;
  Signature signature;
};

std::span<const BuiltinInfo> all_builtins();
const BuiltinInfo& builtin_info(Builtin builtin);
const BuiltinInfo* find_builtin(std::string_view name);  // Null if there is none.

}  // namespace aot::atlas
