// Cycle collection by trial deletion over the whole heap, which needs no roots and no barrier.
//
// The candidates are the objects whose layout may be in a cycle. First the references that they
// hold are subtracted from the counts. A candidate with a count left is held from elsewhere, so it
// is live, and its references are added back, which makes its children live in turn. The
// candidates that never get a count back are garbage.
#include "runtime-lib/heap/cycles.hpp"

#include <cstdint>

#include "runtime-lib/core/scratch.hpp"
#include "runtime-lib/heap/blocks.hpp"
#include "runtime-lib/heap/destroy.hpp"

namespace runtime {
namespace {

constinit Scratch<Object*> revived;

// The compiler marks alike all structs that can meet at one access, though a shorter one may lack
// the fields that hold objects.
bool is_candidate(const Object* object) {
  if (!has_layout(object)) return false;
  const Layout& layout = layout_of(object->header);
  return layout.may_be_in_cycle && holds_objects(layout);
}

// A header holds the count less one, so a count of zero makes it negative.
bool has_references(const Object* object) {
  return static_cast<int64_t>(object->header) >= 0;
}

// A free block has this mark too, but with the other.
bool is_presumed_dead(const Object* object) {
  return (object->header & kFreedMarks) == kCollectorMark;
}

void subtract_internal_references() {
  for_each_block([](Object* object) {
    if (!is_candidate(object)) return;
    for_each_child(object, [](Object* child, char*) { drop_reference(child); });
  });
}

// One pass in heap order. A child that lies ahead will be found with its count restored; only one
// that was passed, and so presumed dead, must be revived at once. Returns how many stay dead.
size_t restore_live_references() {
  size_t dead_count = 0;
  const auto restore = [&](Object* child, char*) {
    retain(child);
    if (!is_presumed_dead(child)) return;
    child->header &= ~kCollectorMark;
    --dead_count;
    revived.push(child);
  };
  for_each_block([&](Object* object) {
    if (!is_candidate(object)) return;
    if (!has_references(object)) {
      object->header |= kCollectorMark;
      ++dead_count;
      return;
    }
    for_each_child(object, restore);
    while (!revived.empty()) for_each_child(revived.pop(), restore);
  });
  revived.clear();
  return dead_count;
}

// Cuts the references among the garbage, which leaves ordinary dead objects with counted children.
DeadList detach_garbage() {
  for_each_block([](Object* object) {
    if (!is_presumed_dead(object)) return;
    for_each_child(object, [](Object* child, char* slot) {
      is_presumed_dead(child) ? store<Object*>(slot, nullptr) : retain(child);
    });
  });
  DeadList garbage;
  for_each_block([&](Object* object) {
    if (is_presumed_dead(object)) garbage.push(object);
  });
  return garbage;
}

}  // namespace

bool collect_cycles() {
  subtract_internal_references();
  if (restore_live_references() == 0) return false;
  destroy_all(detach_garbage());
  return true;
}

void collect_all_cycles() {
  while (atlas_may_form_cycles && collect_cycles()) continue;
}

size_t size_traced_for_cycles() {
  size_t size = heap_size();
  for (Span* span = large_blocks.first(); span != nullptr; span = span->next) {
    if (!is_candidate(as<Object>(span->payload()))) size -= span->size - sizeof(Span);
  }
  return size;
}

}  // namespace runtime
