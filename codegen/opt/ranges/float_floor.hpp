#pragma once

#include "codegen/opt/ranges/integer_facts.hpp"

namespace codegen::opt {

// Whether an F64 is sure to be above zero or NaN, as a sum of squares and a positive constant is.
bool is_positive_or_nan(const ir::Function& function, const IntegerFacts& facts, ir::Value value);

}  // namespace codegen::opt
