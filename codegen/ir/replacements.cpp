#include "codegen/ir/replacements.hpp"

#include <utility>
#include <vector>

namespace codegen::ir {

void Replacements::replace(Value old_value, Value new_value) {
  new_value = resolve(new_value);
  if (old_value == new_value) return;
  if (!successors_.contains(old_value)) successors_.resize(old_value.index() + 1);
  successors_[old_value] = new_value;
}

Value Replacements::resolve(Value value) {
  Value last = value;
  while (is_replaced(last)) last = successors_[last];
  while (value != last) value = std::exchange(successors_[value], last);
  return last;
}

void Replacements::apply(Function& function) {
  if (empty()) return;
  for (const Block block : function.blocks.ids()) {
    std::erase_if(function[block].instructions, [&](Value value) { return is_replaced(value); });
    function.for_each_use(block, [&](Value& use) { use = resolve(use); });
  }
}

}  // namespace codegen::ir
