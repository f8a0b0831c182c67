// Numbers cross as they are. Strings are copied in each direction, since C's end with a NUL.
#include "aot/atlas/translation/foreign_calls.hpp"

#include <utility>
#include <vector>

namespace aot::atlas {
namespace {

using ir::Condition;
using ir::Value;

// C leaves the bits above a narrow result undefined.
Operand foreign_result(Emitter& out, Kind type, Value result) {
  if (type == Kind::String) {
    return out.object({Kind::Unit, Kind::String}, out.call_runtime(rt::kFromCString, {result}));
  }
  if (!is_float(type)) result = out.extend(result, width_of(type));
  return out.scalar(type,
                    type == Kind::Bool ? out.compare(Condition::NotEqual, result, 0) : result);
}

}  // namespace

Operand call_foreign(Emitter& out, uint32_t index, std::span<const Operand> arguments) {
  const ForeignFunction& foreign = out.context().inference.program().foreign_functions[index];
  std::vector<Value> passed;
  std::vector<Value> c_strings;
  for (const Operand& argument : arguments) {
    if (argument.kinds == Kind::String) {
      passed.push_back(c_strings.emplace_back(out.call_runtime(rt::kToCString, {argument.object})));
    } else {
      passed.push_back(argument.bits);
    }
  }
  out.call_runtime(rt::kBeforeForeignCall, {});
  const auto results = out.call_function(out.context().foreign_function(index), std::move(passed));
  // A returned string may point into an argument, so it is copied before they are freed.
  const Operand result =
      results.empty() ? out.unit() : foreign_result(out, foreign.result, results[0]);
  for (const Value c_string : c_strings) out.call_runtime(rt::kFreeCString, {c_string});
  return result;
}

}  // namespace aot::atlas
