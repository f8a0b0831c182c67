// A function that calls itself twice or more spends much of its time in calls. One level of
// inlining halves the depth of its tree of calls, and lets value numbering find the calls that
// neighbouring branches of the tree share.
#include "codegen/ir/call_graph.hpp"
#include "codegen/opt/calls/call_passes.hpp"
#include "codegen/opt/calls/splice.hpp"

namespace codegen::opt {

bool unroll_recursion(ir::Module& module) {
  constexpr size_t kMaxUnrolledSize = 150;
  const ir::CallGraph calls(module);
  bool changed = false;
  for (const ir::FunctionId id : module.functions.ids()) {
    ir::Function& function = module.functions[id];
    const size_t self_calls = calls.self_calls(id);
    if (self_calls < 2 || code_size(function) * (self_calls + 1) > kMaxUnrolledSize) continue;
    const ir::Function body = function;
    changed |= splice_bodies(module, function, [&](ir::Value call) {
      return function[call].callee() == id ? &body : nullptr;
    });
  }
  return changed;
}

}  // namespace codegen::opt
