#pragma once

#include <span>

#include "aot/atlas/translation/emitter.hpp"

namespace aot::atlas {

// A string that acts as a fresh copy. It is really copied only if one of the two can change;
// `source` is none for a constant.
Operand copy_string(Emitter& out, ir::Value string, ValueId source, ValueId copy);

Operand cast_to_string(Emitter& out, const Statement& statement, const Operand& operand);

// The index has been checked.
Operand load_char(Emitter& out, const Statement& statement, std::span<const Operand> in);
void store_char(Emitter& out, const Statement& statement, std::span<const Operand> in);

ir::Value utf8_size(Emitter& out, ValueId string, const Operand& operand);

}  // namespace aot::atlas
