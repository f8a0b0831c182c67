// Replacing a load whose cell is known to hold some value.
#pragma once

#include <cstdint>
#include <optional>

#include "codegen/ir/replacements.hpp"

namespace codegen::opt {

// Whether a cell that was written as one type can be read as another of the same size.
bool can_reinterpret(ir::Type written, ir::Type read);

// `content` was stored in the load's cell or loaded from it. The load is either replaced or turned
// into the conversion that the trip through memory amounts to.
void forward_content(ir::Function& function, ir::Value load, ir::Value content,
                     ir::Replacements& replacements);

// What an Int load from within an object's first word gives, if it is such a load.
std::optional<int64_t> read_header(const ir::Function& function, const ir::Instruction& load,
                                   int64_t header);

}  // namespace codegen::opt
