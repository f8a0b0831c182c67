#include "aot/atto/translation/stack.hpp"

#include <algorithm>
#include <cstddef>
#include <utility>

namespace aot::atto {

ir::Value Stack::holds_at_least(uint32_t count) const {
  if (count <= cache_.size()) return out_->integer(1);
  return out_->compare(ir::Condition::GreaterOrEqual, depth_in_memory(),
                       count - std::ssize(cache_));
}

ir::Value Stack::holds_at_most(uint32_t count) const {
  if (max_depth_ <= count) return out_->integer(1);
  return out_->compare(ir::Condition::LessOrEqual, depth_in_memory(), count - std::ssize(cache_));
}

void Stack::assume_at_most(uint32_t count) {
  max_depth_ = std::min(max_depth_, count);
}

void Stack::fetch(uint32_t count) {
  while (cache_.size() < count) {
    cache_.insert(cache_.begin(), out_->call_for_operand(rt::kPop, {address()}));
  }
  max_depth_ = std::max(max_depth_, count);
}

void Stack::spill(uint32_t count) {
  for (; cache_.size() > count; cache_.erase(cache_.begin())) {
    const Operand operand = materialise(cache_.front());
    out_->call_runtime(rt::kPush, {address(), operand.tag, operand.bits});
  }
}

std::vector<ir::Value> Stack::take_arguments(uint32_t count) {
  spill(count);
  fetch(count);
  std::vector<ir::Value> arguments;
  for (const Item& item : std::exchange(cache_, {})) {
    const Operand operand = materialise(item);
    arguments.insert(arguments.end(), {operand.tag, operand.bits});
  }
  return arguments;
}

void Stack::take_parameters(ir::Block block) {
  const size_t count = out_->function()[block].parameters.size() / 2;
  for (size_t index = 0; index < count; ++index) {
    cache_.emplace_back(out_->operand_of(block, index));
  }
}

void Stack::push_item(Item item) {
  cache_.push_back(item);
  ++max_depth_;
  spill(kMaxCached);
}

Stack::Item Stack::pop_item() {
  const Item top = cache_.back();
  cache_.pop_back();
  --max_depth_;
  return top;
}

Operand Stack::materialise(const Item& item) const {
  if (const auto* operand = std::get_if<Operand>(&item)) return *operand;
  const Slot slot = std::get<Slot>(item);
  const Operand held = out_->read_variable(slot);
  const ir::Value reference =
      out_->call_runtime(rt::kRefer, {out_->variable_address(slot), held.tag, held.bits}).front();
  return out_->tagged(abi::kReference, reference);
}

Operand Stack::pop() {
  return materialise(pop_item());
}

Slot Stack::pop_slot() {
  return std::get<Slot>(pop_item());
}

void Stack::drop() {
  const Item top = pop_item();
  if (const auto* operand = std::get_if<Operand>(&top)) out_->release(*operand);
}

void Stack::duplicate() {
  if (const auto* operand = std::get_if<Operand>(&cache_.back())) out_->retain(*operand);
  push_item(cache_.back());
}

void Stack::swap() {
  std::iter_swap(cache_.end() - 1, cache_.end() - 2);
}

void Stack::clear() {
  while (!cache_.empty()) drop();
  if (std::exchange(max_depth_, 0) != 0) out_->call_runtime(rt::kClear, {address()});
}

void Stack::prepare_for_store(std::optional<Slot> slot) {
  for (Item& item : cache_) {
    const Slot* referent = std::get_if<Slot>(&item);
    if (referent != nullptr && *referent == slot.value_or(*referent)) item = materialise(item);
  }
}

}  // namespace aot::atto
