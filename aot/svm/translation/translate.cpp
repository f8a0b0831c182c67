// A program becomes the function that the runtime starts, which is its fast path. One that computes
// addresses also gets a general path, for the jumps that land where nothing foretold.

#include "aot/svm/translation/translate.hpp"

#include "aot/svm/translation/fast_path.hpp"
#include "aot/svm/translation/general_path.hpp"
#include "aot/translation/start_function.hpp"

namespace aot::svm {

ir::Module translate(const Program& program) {
  ir::Module module;
  module.source_name = program.source_name;
  Context context(program, module);
  const Flow flow(program.code);

  const ir::FunctionId start = module.functions.add(translation::start_function());
  module.functions[start].location = context.heading;
  const ir::FunctionId general_path =
      flow.has_general_path() ? add_general_path(context, flow) : ir::FunctionId();
  define_fast_path(context, start, flow, general_path);
  return module;
}

}  // namespace aot::svm
