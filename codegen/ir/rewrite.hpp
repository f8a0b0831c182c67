#pragma once

#include <vector>

#include "codegen/ir/builder.hpp"
#include "codegen/ir/replacements.hpp"

namespace codegen::ir {

// Calls `rewrite(Builder&, Value) -> Value` for each instruction, definitions before uses, with its
// operands up to date. The builder inserts before the instruction. What `rewrite` returns takes the
// instruction's place: none if it did nothing, and the instruction itself if it changed it.
template <typename Rewrite>
bool rewrite_instructions(Function& function, Replacements& replacements, Rewrite rewrite) {
  bool changed = false;
  std::vector<Value> originals;
  for (const Block block : function.blocks.ids()) {
    originals = function[block].instructions;
    function[block].instructions.clear();
    Builder builder(function, block);
    for (const Value value : originals) {
      for (Value& operand : function[value].operands) operand = replacements.resolve(operand);
      builder.set_location(function[value].location);
      if (const Value result = rewrite(builder, value)) {
        replacements.replace(value, result);
        changed = true;
      }
      function[block].instructions.push_back(value);
    }
  }
  replacements.apply(function);
  return changed;
}

template <typename Rewrite>
bool rewrite_instructions(Function& function, Rewrite rewrite) {
  Replacements replacements;
  return rewrite_instructions(function, replacements, rewrite);
}

}  // namespace codegen::ir
