// Copying blocks makes a parameter of every value that they pass on, scaled indexes and comparisons
// too, though those cost nothing next to the access or branch that uses them. If on every edge a
// parameter is the same such operation on the argument for another, the operation moves into the
// block.
#include <algorithm>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "codegen/ir/edges.hpp"
#include "codegen/ir/replacements.hpp"
#include "codegen/opt/analysis/fold.hpp"
#include "codegen/opt/scalar/scalar_passes.hpp"

namespace codegen::opt {
namespace {

using ir::Opcode;
using ir::Value;

bool fuses_with_user(const ir::Function& function, Value value) {
  constexpr int64_t kMaxScaleShift = 3;  // An address scales its index by at most 8.
  const auto shift = match_with_constant(function, value, Opcode::Shl);
  return shift ? shift->constant <= kMaxScaleShift
               : match_with_constant(function, value, Opcode::Compare).has_value();
}

// Whether `result` is what the operation gives with `source` as its first operand.
bool is_derived(const ir::Function& function, const Term& operation, Value source, Value result) {
  if (function[source].type != function[operation.a].type) return false;
  if (const auto input = function.constant_bits(source)) {
    const auto output =
        fold(operation, function[source].type, *input, function[operation.b].immediate);
    return output == function.constant_bits(result);
  }
  const Term term(function, result);
  return term.opcode == operation.opcode && term.condition == operation.condition &&
         term.a == source && term.b == operation.b;
}

// The instruction that gives the parameter from another, if there is one.
std::optional<ir::Instruction> find_derivation(const ir::Function& function, ir::Block block,
                                               std::span<ir::Edge* const> edges, size_t index) {
  const auto example = std::ranges::find_if(edges, [&](const ir::Edge* edge) {
    return fuses_with_user(function, edge->arguments[index]);
  });
  if (example == edges.end()) return std::nullopt;
  const std::vector<Value>& arguments = (*example)->arguments;
  ir::Instruction derivation = function[arguments[index]];
  const Term operation(derivation);
  const size_t source = std::ranges::find(arguments, operation.a) - arguments.begin();
  const auto agrees = [&](const ir::Edge* edge) {
    return is_derived(function, operation, edge->arguments[source], edge->arguments[index]);
  };
  if (source == arguments.size() || !std::ranges::all_of(edges, agrees)) return std::nullopt;
  derivation.operands[0] = function[block].parameters[source];
  return derivation;
}

}  // namespace

bool rederive_parameters(ir::Function& function) {
  constexpr size_t kMaxParameters = 64;
  const auto incoming = incoming_edges(function);
  IdVector<Value, bool> is_rederived(function.values.size());
  ir::Replacements replacements;
  for (const ir::Block block : function.blocks.ids()) {
    const std::vector<Value>& parameters = function[block].parameters;
    if (parameters.size() > kMaxParameters) continue;
    for (size_t index = 0; index < parameters.size(); ++index) {
      std::optional<ir::Instruction> derivation =
          find_derivation(function, block, incoming[block], index);
      // A source that is itself rederived might be defined after this.
      if (!derivation || is_rederived[derivation->operands[0]]) continue;
      const Value value = function.values.add(std::move(*derivation));
      function[block].instructions.insert(function[block].instructions.begin(), value);
      replacements.replace(parameters[index], value);
      is_rederived[parameters[index]] = true;
    }
  }
  remove_parameters(function, is_rederived);
  replacements.apply(function);
  return !replacements.empty();
}

}  // namespace codegen::opt
