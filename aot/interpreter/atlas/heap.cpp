#include "aot/interpreter/atlas/heap.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "aot/interpreter/trap.hpp"
#include "aot/interpreter/unicode_text.hpp"
#include "runtime-lib/text/utf8.hpp"

namespace aot::interpreter::atlas {
namespace {

uint64_t size_of(const Object& object) {
  return sizeof(Object) + object.cells.size() * sizeof(Value) +
         object.text.size() * sizeof(char32_t);
}

void mark_reachable(std::vector<Object*> pending) {
  while (!pending.empty()) {
    Object* object = pending.back();
    pending.pop_back();
    if (object == nullptr || object->is_marked) continue;
    object->is_marked = true;
    for (const Value& cell : object->cells) {
      if (cell.object != nullptr) pending.push_back(cell.object);
    }
  }
}

}  // namespace

Value Heap::adopt(Kind kind, Object object) {
  size_ += size_of(object);
  objects_.push_back(std::make_unique<Object>(std::move(object)));
  return {kind, 0, objects_.back().get()};
}

Value Heap::make_string(std::u32string text) {
  uint64_t utf8_size = 0;
  for (const char32_t code_point : text) utf8_size += runtime::text::utf8_size(code_point);
  return adopt(Kind::String, {.text = std::move(text), .utf8_size = utf8_size});
}

Value Heap::make_array(std::vector<Value> elements) {
  return adopt(Kind::Array, {.cells = std::move(elements)});
}

Value Heap::make_empty(Kind array_or_struct, uint64_t cell_count) {
  if (cell_count > limit_ / sizeof(Value)) {
    throw Trap(TrapKind::OutOfMemory,
               fmt::format("cannot allocate an array of {} elements", cell_count));
  }
  return adopt(array_or_struct, {.cells = std::vector<Value>(cell_count)});
}

// The readers limit how deeply lists nest.
Value Heap::make_constant(const aot::atlas::Constant& constant) {
  if (constant.kind == Kind::String) return make_string(decode(constant.text));
  if (constant.kind != Kind::Array) return {constant.kind, constant.bits};
  std::vector<Value> elements;
  elements.reserve(constant.elements.size());
  for (const auto& element : constant.elements) elements.push_back(make_constant(element));
  return make_array(std::move(elements));
}

Value Heap::shallow_copy(const Value& value) {
  return value.object == nullptr ? value : adopt(value.kind, *value.object);
}

void Heap::collect(std::vector<Object*> roots) {
  const uint64_t roots_size = roots.size() * sizeof(Value);
  mark_reachable(std::move(roots));
  std::erase_if(objects_, [](const auto& object) { return !object->is_marked; });
  size_ = 0;
  for (const auto& object : objects_) {
    object->is_marked = false;
    size_ += size_of(*object);
  }
  if (size_ > limit_) throw Trap(TrapKind::OutOfMemory);
  // Growth in proportion to the work just done keeps the total work linear.
  const uint64_t growth = std::min(size_ + roots_size, limit_ / 4);
  next_collection_ = size_ + std::max(growth, kLeastGrowth);
}

}  // namespace aot::interpreter::atlas
