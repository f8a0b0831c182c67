// Each code becomes a function that returns its result. Two more start the program, and call a
// function that is known only at run time.

#include "aot/atto/translation/translate.hpp"

#include <utility>

#include "aot/atto/translation/code_body.hpp"
#include "aot/translation/start_function.hpp"
#include "codegen/ir/variables.hpp"

namespace aot::atto {
namespace {

constexpr std::string_view kListingSuffix = ".txt";

template <typename EmitBody>
void define(Context& context, ir::FunctionId id, EmitBody emit_body) {
  ir::Function function = context.module.functions[id];
  Emitter out(context, function, id == context.functions[kMainCode]);
  out.set_location(function.location);
  emit_body(out);
  ir::promote_variables(function);
  context.module.functions[id] = std::move(function);
}

// Returns that of the heading, which those of the words follow.
ir::LocationId add_locations(ir::Module& module, const Code& code, uint32_t first_instruction) {
  const auto source = module.source_functions.add({code.name, code.heading_line});
  const ir::LocationId heading = module.locations.add({source, code.heading_line, UINT32_MAX});
  for (uint32_t word = 0; word < code.size(); ++word) {
    module.locations.add({source, code.lines[word], first_instruction + word});
  }
  return heading;
}

void emit_dispatcher(Emitter& out) {
  const std::vector<ir::FunctionId>& functions = out.context().functions;
  const ir::Block no_function = out.add_block(0, true);
  std::vector<ir::Edge> cases(functions.size() + 1, {no_function});
  for (size_t code = kMainCode + 1; code < functions.size(); ++code) {
    out.move_to(cases[code].target = out.add_block());
    const Operand result = out.call_for_operand(functions[code], {out.parameter(0)});
    out.return_values({result.tag, result.bits});
  }
  out.move_to(no_function);
  out.unreachable();
  out.move_to(ir::kEntryBlock);
  out.switch_on(out.parameter(1), std::move(cases));
}

// Whatever is left at the end is released, so that --check-heap sees only true leaks.
void emit_start(Emitter& out) {
  const Context& context = out.context();
  const Operand result = out.call_for_operand(context.functions[kMainCode], {out.integer(0)});
  out.release(result);
  for (Slot slot = 0; slot < context.slot_count(); ++slot) out.release(out.read_variable(slot));
  for (uint32_t code = 0; code < context.functions.size(); ++code) {
    out.call_runtime(rt::kClear, {out.stack_address(out.integer(code))});
  }
  out.return_values({out.has_tag(result, abi::kError)});
}

}  // namespace

ir::Module translate(const Program& program) {
  ir::Module module;
  module.source_name = program.source_name + std::string(kListingSuffix);
  const Forecast main_forecast = make_forecast(program, kMainCode);
  Context context(program, module, main_forecast.variables);

  uint32_t word_count = 0;
  for (uint32_t code = 0; code < program.codes.size(); ++code) {
    const ir::FunctionId id = context.functions[code];
    module.functions[id].location = add_locations(module, program.codes[code], word_count);
    word_count += program.codes[code].size();
    define(context, id, [&](Emitter& out) {
      emit_code_body(out, code, code == kMainCode ? main_forecast : make_forecast(program, code));
    });
  }
  define(context, context.dispatcher, emit_dispatcher);

  define(context, module.functions.add(translation::start_function()), emit_start);
  return module;
}

}  // namespace aot::atto
