// Starts from the entry function, and gives a body to whatever the code so far has asked for.
#include "aot/atlas/translation/translate.hpp"

#include "aot/atlas/translation/calls.hpp"
#include "aot/atlas/translation/function_body.hpp"
#include "aot/translation/start_function.hpp"

namespace aot::atlas {
namespace {

void define_start(ModuleContext& context) {
  Emitter out(context, context.module.functions.add(translation::start_function()));
  const Callee& entry = context.function(context.inference.program().entry);
  context.module.functions[entry.id].is_inlinable = false;  // Tools then see its own name.
  call_direct(out, entry, {});
  out.return_values({out.integer(0)});
  out.finish();
}

}  // namespace

ir::Module translate(const Inference& inference) {
  ir::Module module;
  module.source_name = inference.program().source_name;
  ModuleContext context(inference, module);
  module.stack_overflow_trap = context.runtime_function(rt::kTrapStackOverflow);

  define_start(context);
  IdVector<ValueId, Operand> operands(inference.graph().value_count);
  for (;;) {
    if (const std::optional<uint32_t> index = context.take_pending_function()) {
      Emitter out(context, context.function(*index).id);
      emit_function_body(out, *index, operands);
      out.finish();
    } else if (const IndirectCall* call = context.take_pending_dispatcher()) {
      Emitter out(context, call->dispatcher->id);
      emit_dispatcher(out, *call);
      out.finish();
    } else {
      return module;
    }
  }
}

}  // namespace aot::atlas
