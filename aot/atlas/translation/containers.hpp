// Arrays and structs.
#pragma once

#include <span>

#include "aot/atlas/translation/emitter.hpp"

namespace aot::atlas {

// Of an array or a string.
ir::Value length_of(Emitter& out, const Operand& container);
void check_index(Emitter& out, const Operand& index, const Operand& container);

Operand new_array(Emitter& out, ValueId array, const Operand& length);
Operand new_struct(Emitter& out, ValueId structure, uint32_t type);

// A load of, store to or reference to an element or a field.
Operand access_element(Emitter& out, const Statement& statement, std::span<const Operand> in);
Operand access_field(Emitter& out, const Statement& statement, std::span<const Operand> in);

}  // namespace aot::atlas
