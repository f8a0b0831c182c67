// The tests of an operand's kind. Only those that inference could not decide are emitted.
#pragma once

#include "aot/atlas/translation/emitter.hpp"

namespace aot::atlas {

void require_object(Emitter& out, const Operand& operand, runtime::Expected expected);
void require_scalar(Emitter& out, const Operand& operand, KindSet accepted,
                    runtime::Expected expected);

// For a string, array or struct, references have been followed already.
Operand expect_kind(Emitter& out, const Operand& operand, Kind kind);

}  // namespace aot::atlas
