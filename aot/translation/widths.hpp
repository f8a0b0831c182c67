#pragma once

#include <cstdint>

#include "codegen/ir/opcode.hpp"

namespace aot::translation {

// Of an integer that takes `size` bytes.
constexpr codegen::ir::Width width_of_size(uint32_t size, bool is_signed = false) {
  using enum codegen::ir::Width;
  switch (size) {
    case 1: return is_signed ? I8 : U8;
    case 2: return is_signed ? I16 : U16;
    case 4: return is_signed ? I32 : U32;
    default: return Full;
  }
}

}  // namespace aot::translation
