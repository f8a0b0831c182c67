// Frees a structure of any depth with neither recursion nor memory. A parent goes before its
// children and these go in order, so a tree's blocks return to the free list side by side, ready
// for the next tree.
#include "runtime-lib/heap/destroy.hpp"

#include <cstddef>

#include "runtime-lib/heap/blocks.hpp"
#include "runtime-lib/heap/check.hpp"

namespace runtime {
namespace {

template <bool kChecked>
class Destroyer {
 public:
  explicit Destroyer(DeadList dead = {}) : dead_(dead) {}

  // Frees a dead object at once, or lists it if it may have children.
  [[gnu::always_inline]] void accept(Object* object) {
    if constexpr (kChecked) check_not_freed(object);
    if (kind_of(object) == ObjectKind::Struct) {
      const Layout& layout = layout_of(object->header);
      layout.object_count != 0 ? dead_.push(object) : free(object, layout.size);
    } else if (kind_of(object) == ObjectKind::String) {
      free_string(as<String>(object));
    } else if (kind_of(object) == ObjectKind::WideText) {
      free(object, wide_text_size(as<WideText>(object)->length));
    } else {
      const Layout& layout = layout_of(object->header);
      layout.element.has_object ? dead_.push(object)
                                : free(object, array_size(as<Array>(object)->length, layout));
    }
  }

  bool has_work() const { return !dead_.empty(); }
  DeadList work() const { return dead_; }

  void finish() {
    while (has_work()) {
      const uint32_t index = dead_.first_layout();
      const Layout& layout = atlas_layouts[index];
      layout.object_count != 0 ? finish_structs(index, layout) : finish_array(layout);
    }
  }

 private:
  // Compiled code may hold a count of the wide text alone.
  [[gnu::always_inline]] static void free_string(String* text) {
    if (auto* wide = as<Object>(text->wide); wide != nullptr && drop_reference(wide)) {
      if constexpr (kChecked) check_not_freed(wide);
      free(wide, wide_text_size(text->length));
    }
    free(text, string_size(text->length));
  }

  // Takes a whole run of structs of one layout, as in a list or tree, so that finding a child does
  // not have to wait for its parent's layout to be looked up.
  void finish_structs(uint32_t index, const Layout layout) {
    const uint64_t last_reference = make_header(ObjectKind::Struct, index);
    do {
      Object* structure = dead_.pop();
      for_each_field_child(structure, layout, [&](Object* child, char*) {
        if (child->header == last_reference) [[likely]] {
          dead_.push(child, index);
        } else if (drop_reference(child)) {
          accept(child);
        }
      });
      free(structure, layout.size);
    } while (has_work() && dead_.first_layout() == index);
  }

  void finish_array(const Layout& layout) {
    auto* array = as<Array>(dead_.pop());
    for_each_element_child(array, layout, [this](Object* child, char*) {
      if (drop_reference(child)) accept(child);
    });
    free(array, array_size(array->length, layout));
  }

  [[gnu::always_inline]] static void free(void* block, size_t size) {
    kChecked ? quarantine(block, size) : free_block(block, size);
  }

  DeadList dead_;
};

template <bool kChecked>
[[gnu::noinline, gnu::flatten]] void destroy_list(DeadList dead) {
  Destroyer<kChecked>(dead).finish();
}

template <bool kChecked>
void destroy_object(Object* object) {
  Destroyer<kChecked> destroyer;
  destroyer.accept(object);
  if (destroyer.has_work()) destroy_list<kChecked>(destroyer.work());
}

}  // namespace

void atlas_destroy(Object* object) {
  atlas_program_info.check_heap ? destroy_object<true>(object) : destroy_object<false>(object);
}

void destroy_all(DeadList dead) {
  atlas_program_info.check_heap ? destroy_list<true>(dead) : destroy_list<false>(dead);
}

}  // namespace runtime
