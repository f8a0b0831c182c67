#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "codegen/ir/function.hpp"

namespace codegen::x64 {

// One word of a new object, or two if the type is a vector.
struct Gap {
  uint32_t offset;
  ir::Type type;
};

// What an allocation of `size` bytes has to zero: all after the first word, but for the words that
// the `following` instructions initialise before the runtime can look at the object.
std::vector<Gap> find_uninitialized_words(const ir::Function& function, ir::Value object,
                                          uint32_t size, std::span<const ir::Value> following);

}  // namespace codegen::x64
