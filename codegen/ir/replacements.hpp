#pragma once

#include "codegen/ir/function.hpp"

namespace codegen::ir {

// The IR keeps no use lists. A pass notes here which values give way to others, and rewrites all
// uses in one sweep at its end.
class Replacements {
 public:
  void replace(Value old_value, Value new_value);
  // What the value has become, through any number of replacements.
  Value resolve(Value value);
  bool is_replaced(Value value) const { return successors_.contains(value) && successors_[value]; }
  bool empty() const { return successors_.empty(); }

  // Rewrites every use, and takes replaced instructions (not parameters) out of their blocks.
  void apply(Function& function);

 private:
  IdVector<Value, Value> successors_;
};

}  // namespace codegen::ir
