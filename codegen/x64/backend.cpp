// The back end's pipeline. Callees are compiled before their callers, which then know what
// registers a call really changes.
#include "codegen/x64/backend.hpp"

#include <utility>

#include "codegen/ir/call_graph.hpp"
#include "codegen/x64/allocation/allocation_checker.hpp"
#include "codegen/x64/allocation/register_allocator.hpp"
#include "codegen/x64/emission/encoder.hpp"
#include "codegen/x64/emission/frame.hpp"
#include "codegen/x64/emission/function_emitter.hpp"
#include "codegen/x64/selection/selection.hpp"

namespace codegen::x64 {

object::MachineCode generate_code(const ir::Module& module, const Options& options) {
  Encoder encoder(module, options.describe_location);
  ClobberTable clobbers(module.functions.size(), kCallerSaved);
  const ir::CallGraph calls(module);
  for (const ir::FunctionId id : calls.bottom_up()) {
    if (!module.functions[id].has_body()) continue;

    MachineFunction function = select_instructions(module, id, options.heap, clobbers);
    allocate_registers(function);
    if (options.check_allocation) check_allocation(function);
    const Frame frame = build_frame(function);
    clobbers[id] = find_clobbers(function);

    encoder.begin_function(id, frame.size - frame.home_offset);
    emit_function(module, options.heap, function, frame, encoder);
    encoder.end_function();
  }
  return std::move(encoder).finish();
}

}  // namespace codegen::x64
