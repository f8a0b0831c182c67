// Each code becomes a function that returns its result. Two more start the program, and call a
// function that is known only at run time.

#include "aot/atto/translation/translate.hpp"

#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "aot/atto/translation/emitter.hpp"
#include "aot/atto/translation/fast_path.hpp"
#include "aot/translation/start_function.hpp"

namespace aot::atto {
namespace {

constexpr std::string_view kListingSuffix = ".txt";

void define_dispatcher(Context& context) {
  Emitter out(context, context.dispatcher);
  const ir::Block no_function = out.add_cold_block();
  std::vector<ir::Edge> rows(context.functions.size() + 1, {no_function});
  for (size_t code = kMainCode + 1; code < context.functions.size(); ++code) {
    out.move_to(rows[code].target = out.add_block());
    out.return_values(out.call_function(context.functions[code], {out.call_depth()}));
  }
  out.move_to(no_function);
  out.unreachable();
  out.move_to(ir::kEntryBlock);
  out.switch_on(out.parameter(1), std::move(rows));
  out.finish();
}

// Whatever is left at the end is released, so that --check-heap sees only true leaks.
void add_start(Context& context) {
  Emitter out(context, context.module.functions.add(translation::start_function()));
  const Operand result = out.call_for_operand(context.functions[kMainCode], {out.integer(0)});
  out.release(result);
  out.call_runtime(rt::kFinish, {out.variable_address(0), out.integer(context.slot_count()),
                                 out.stack_address(out.integer(kMainCode)),
                                 out.integer(std::ssize(context.functions))});
  out.return_values({out.has_tag(result, abi::kError)});
  out.finish();
}

}  // namespace

ir::Module translate(const Program& program) {
  ir::Module module;
  module.source_name = program.source_name + std::string(kListingSuffix);
  const Forecast main_forecast = make_forecast(program, kMainCode);
  Context context(program, module, main_forecast.variables);

  define_fast_path(context, kMainCode, main_forecast);
  for (uint32_t code = kMainCode + 1; code < program.codes.size(); ++code) {
    define_fast_path(context, code, make_forecast(program, code));
  }
  define_dispatcher(context);
  add_start(context);
  return module;
}

}  // namespace aot::atto
