// Operations on scalars. Operands and results are floats, or bits that are zero-extended.
#pragma once

#include "aot/svm/translation/emitter.hpp"

namespace aot::svm {

ir::Value emit_unary(Emitter& out, Opcode opcode, Type type, ir::Value operand);
ir::Value emit_binary(Emitter& out, Opcode opcode, Type type, ir::Value a, ir::Value b);
ir::Value emit_comparison(Emitter& out, Opcode opcode, Type type, ir::Value a, ir::Value b);

}  // namespace aot::svm
