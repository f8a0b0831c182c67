// Callers first, a parameter for which every call passes one constant becomes that constant.
// Callees first, a result that is always one constant, or always one of the arguments, is replaced
// in the callers. Then the results that no caller reads and the parameters that the body does not
// use are removed. What a function merely hands on to itself counts for nothing in all this.
#include <algorithm>
#include <iterator>
#include <optional>
#include <span>
#include <vector>

#include "codegen/ir/call_graph.hpp"
#include "codegen/ir/clone.hpp"
#include "codegen/ir/replacements.hpp"
#include "codegen/ir/uses.hpp"
#include "codegen/opt/calls/call_passes.hpp"

namespace codegen::opt {
namespace {

using ir::FunctionId;
using ir::Opcode;
using ir::Value;

struct Invocation {
  FunctionId caller;
  Value call;  // A Call or a Guard.
};

// Keeps the items before `first` too, and `is_kept` starts there.
template <typename Item>
void keep_marked(std::vector<Item>& items, const std::vector<bool>& is_kept, size_t first = 0) {
  size_t kept = first;
  for (size_t index = 0; index < is_kept.size(); ++index) {
    if (is_kept[index]) items[kept++] = items[first + index];
  }
  items.resize(kept);
}

std::vector<Value> instructions_of(const ir::Function& function, Opcode opcode) {
  std::vector<Value> found;
  for (const ir::BasicBlock& block : function.blocks) {
    std::ranges::copy_if(block.instructions, std::back_inserter(found),
                         [&](Value value) { return function[value].opcode == opcode; });
  }
  return found;
}

class SignatureSimplification {
 public:
  explicit SignatureSimplification(ir::Module& module)
      : module_(module),
        calls_(module),
        invocations_(module.functions.size()),
        fixed_results_(module.functions.size()) {}

  bool run() {
    find_invocations();
    for (const FunctionId id : calls_.top_down()) propagate_arguments(id);
    for (const FunctionId id : calls_.bottom_up()) propagate_results(id);
    remove_unread_results();
    for (const FunctionId id : calls_.bottom_up()) remove_unused_parameters(id);
    return changed_;
  }

 private:
  ir::Function& function(FunctionId id) { return module_.functions[id]; }

  bool is_changeable(FunctionId id) {
    return function(id).linkage == ir::Linkage::Internal && function(id).has_body();
  }

  void find_invocations() {
    for (const FunctionId id : module_.functions.ids()) {
      for (const Opcode opcode : {Opcode::Call, Opcode::Guard}) {
        for (const Value call : instructions_of(function(id), opcode)) {
          invocations_[function(id)[call].callee()].push_back({id, call});
        }
      }
    }
  }

  Value argument(const Invocation& invocation, size_t index) {
    return function(invocation.caller)[invocation.call].arguments()[index];
  }

  void propagate_arguments(FunctionId id) {
    if (!is_changeable(id)) return;
    ir::Replacements replacements;
    const std::vector<Value>& parameters = function(id)[ir::kEntryBlock].parameters;
    for (size_t index = 0; index < parameters.size(); ++index) {
      if (const Value constant = constant_argument(id, index)) {
        replacements.replace(parameters[index], constant);
      }
    }
    replacements.apply(function(id));
    changed_ |= !replacements.empty();
  }

  // As a value of the callee.
  Value constant_argument(FunctionId id, size_t index) {
    Value common;
    for (const Invocation& invocation : invocations_[id]) {
      const ir::Function& caller = function(invocation.caller);
      const Value passed = argument(invocation, index);
      if (invocation.caller == id && passed == caller[ir::kEntryBlock].parameters[index]) continue;
      if (!caller[passed].is_floating()) return {};
      const Value here = ir::Cloner(caller, function(id)).copy_of(passed);
      if (common && common != here) return {};
      common = here;
    }
    return common;
  }

  void propagate_results(FunctionId id) {
    if (!function(id).has_body()) return;
    replace_fixed_results(id);
    const std::vector<Value> returns = instructions_of(function(id), Opcode::Return);
    for (size_t index = 0; index < function(id).signature.results.size(); ++index) {
      fixed_results_[id].push_back(fixed_result(id, returns, index));
    }
    if (calls_.is_recursive(id)) replace_fixed_results(id);
  }

  // The constant or parameter that every return gives, if there is one.
  Value fixed_result(FunctionId id, std::span<const Value> returns, size_t index) {
    const ir::Function& body = function(id);
    Value common;
    bool hands_on = false;
    for (const Value exit : returns) {
      const Value result = body[exit].operands[index];
      if (is_own_result(id, result, index)) {
        hands_on = true;
        continue;
      }
      if (common && common != result) return {};
      common = result;
    }
    if (!common || body[common].is_floating()) return common;
    return !hands_on && parameter_index(id, common) ? common : Value();
  }

  // Whether it is that result of a call of the function to itself.
  bool is_own_result(FunctionId id, Value value, size_t index) {
    const ir::Instruction& result = function(id)[value];
    return result.opcode == Opcode::Result && static_cast<size_t>(result.immediate) == index &&
           function(id)[result.operands[0]].callee() == id;
  }

  std::optional<size_t> parameter_index(FunctionId id, Value value) {
    const std::vector<Value>& parameters = function(id)[ir::kEntryBlock].parameters;
    const size_t index = std::ranges::find(parameters, value) - parameters.begin();
    return index < parameters.size() ? std::optional(index) : std::nullopt;
  }

  void replace_fixed_results(FunctionId id) {
    ir::Function& caller = function(id);
    ir::Replacements replacements;
    for (const Value result : instructions_of(caller, Opcode::Result)) {
      const Value call = caller[result].operands[0];
      const FunctionId callee = caller[call].callee();
      if (fixed_results_[callee].empty()) continue;
      const Value fixed = fixed_results_[callee][caller[result].immediate];
      if (!fixed) continue;
      const std::optional<size_t> index = parameter_index(callee, fixed);
      replacements.replace(result, index ? argument({id, call}, *index)
                                         : ir::Cloner(function(callee), caller).copy_of(fixed));
    }
    replacements.apply(caller);
    changed_ |= !replacements.empty();
  }

  void remove_unread_results() {
    const IdVector<FunctionId, std::vector<bool>> is_read = find_read_results();
    for (const FunctionId id : module_.functions.ids()) {
      ir::Function& body = function(id);
      changed_ |= std::ranges::count(is_read[id], false) != 0;
      keep_marked(body.signature.results, is_read[id]);
      for (const Value exit : instructions_of(body, Opcode::Return)) {
        keep_marked(body[exit].operands, is_read[id]);
      }
      for (ir::BasicBlock& block : body.blocks) {
        std::erase_if(block.instructions, [&](Value value) {
          ir::Instruction& result = body[value];
          if (result.opcode != Opcode::Result) return false;
          const std::vector<bool>& kept = is_read[body[result.operands[0]].callee()];
          const auto position = kept.begin() + result.immediate;
          result.immediate = std::count(kept.begin(), position, true);
          return !*position;
        });
      }
    }
  }

  IdVector<FunctionId, std::vector<bool>> find_read_results() {
    IdVector<FunctionId, std::vector<bool>> is_read;
    for (const FunctionId id : module_.functions.ids()) {
      is_read.add(std::vector<bool>(function(id).signature.results.size(), !is_changeable(id)));
    }
    for (const FunctionId id : module_.functions.ids()) {
      ir::Function& body = function(id);
      IdVector<Value, uint32_t> uses = count_uses(body);
      for (const Value exit : instructions_of(body, Opcode::Return)) {
        const std::vector<Value>& returned = body[exit].operands;
        for (size_t index = 0; index < returned.size(); ++index) {
          if (is_own_result(id, returned[index], index)) --uses[returned[index]];
        }
      }
      for (const Value result : instructions_of(body, Opcode::Result)) {
        const FunctionId callee = body[body[result].operands[0]].callee();
        if (uses[result] != 0) is_read[callee][body[result].immediate] = true;
      }
    }
    return is_read;
  }

  void remove_unused_parameters(FunctionId id) {
    if (!is_changeable(id)) return;
    const IdVector<Value, uint32_t> uses = count_uses(function(id));
    std::vector<Value>& parameters = function(id)[ir::kEntryBlock].parameters;
    std::vector<bool> is_used;
    for (size_t index = 0; index < parameters.size(); ++index) {
      const auto hands_on = [&](const Invocation& invocation) {
        return invocation.caller == id && argument(invocation, index) == parameters[index];
      };
      is_used.push_back(uses[parameters[index]] >
                        std::ranges::count_if(invocations_[id], hands_on));
    }
    changed_ |= std::ranges::count(is_used, false) != 0;
    keep_marked(parameters, is_used);
    keep_marked(function(id).signature.parameters, is_used);
    for (const auto& [caller, value] : invocations_[id]) {
      ir::Instruction& call = function(caller)[value];
      keep_marked(call.operands, is_used, call.operands.size() - call.arguments().size());
    }
  }

  ir::Module& module_;
  ir::CallGraph calls_;
  IdVector<FunctionId, std::vector<Invocation>> invocations_;
  IdVector<FunctionId, std::vector<Value>> fixed_results_;  // None where a result varies.
  bool changed_ = false;
};

}  // namespace

bool simplify_signatures(ir::Module& module) {
  return SignatureSimplification(module).run();
}

}  // namespace codegen::opt
