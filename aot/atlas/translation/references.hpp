// A reference is the object that a cell lies in, and the cell's offset there.
#pragma once

#include <span>

#include "aot/atlas/translation/emitter.hpp"

namespace aot::atlas {

// Moves a slot to an object of its own.
Operand new_cell(Emitter& out, ValueId reference, std::span<const Operand> initial_value);

Operand load_indirect(Emitter& out, const Statement& statement, const Operand& operand);
void store_indirect(Emitter& out, const Statement& statement, std::span<const Operand> in);
Operand follow_references(Emitter& out, const Statement& statement, Operand operand);

}  // namespace aot::atlas
