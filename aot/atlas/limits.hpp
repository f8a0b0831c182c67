// What a module may ask for. docs/limits.md states the same numbers.
#pragma once

#include <cstdint>

namespace aot::atlas {

inline constexpr uint32_t kMaxOperand = (1 << 24) - 1;
inline constexpr int32_t kMaxJump = (1 << 23) - 1;
inline constexpr int32_t kMinJump = -(1 << 23);

inline constexpr uint32_t kMaxInstructions = 1 << 22;
inline constexpr uint32_t kMaxConstants = 1 << 20;  // The elements of lists count too.
// Of functions, of structs, of externs and of labels.
inline constexpr uint32_t kMaxDeclarations = 1 << 20;
inline constexpr uint32_t kMaxNesting = 256;  // Of lists.
inline constexpr uint32_t kMaxArguments = 1 << 12;
inline constexpr uint32_t kMaxSlots = 1 << 18;
inline constexpr uint32_t kMaxFields = 1 << 16;
inline constexpr uint32_t kMaxStackHeight = 1 << 20;

// Over the whole program, so that a small module cannot ask for much memory or time.
inline constexpr uint32_t kMaxTotalSlots = 1 << 22;
inline constexpr uint32_t kMaxTotalFields = 1 << 20;
inline constexpr uint32_t kMaxTotalCarried = 1 << 22;  // Operands that pass from block to block.
// Visits to blocks while stack heights settle. Each block adds a few to the allowance.
inline constexpr uint32_t kMaxTotalVisits = 1 << 22;
inline constexpr uint32_t kVisitsPerBlock = 16;

}  // namespace aot::atlas
