#include "aot/atlas/steps.hpp"

#include "aot/atlas/builtins.hpp"

namespace aot::atlas {

Kind operand_type(const Program& program, const Step& step, uint32_t position) {
  switch (step.operation) {
    case Operation::Call: return kAnyValue;
    case Operation::CallIndirect: return position == step.operand ? Kind::Function : kAnyValue;
    case Operation::CallBuiltin:
      return builtin_info(static_cast<Builtin>(step.operand)).signature.operands.at(position);
    case Operation::CallForeign:
      return program.foreign_functions[step.operand].parameters[position];
    default: return signature_of(step.operation, step.type).operands.at(position);
  }
}

}  // namespace aot::atlas
