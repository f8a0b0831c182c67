// Uses of the heap that must keep every object intact, and misuses that the heap check must find.
#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <string_view>

#include "runtime-lib/atlas/array.hpp"
#include "runtime-lib/atlas/string.hpp"
#include "tests/runtime/scenario.hpp"

// Calls a stub with a distinct value in every register and a misaligned stack. Returns r11, and
// dies of SIGILL if another register changed.
extern "C" void* call_stub_and_watch_registers(void (*stub)(), uint64_t argument);

namespace runtime::test {
namespace {

uint64_t random_below(uint64_t bound) {
  static uint64_t state;
  state = state * 6364136223846793005U + 1442695040888963407U;
  return (state >> 33) % bound;
}

Node* make_list(size_t length, size_t payload_size) {
  Node* list = nullptr;
  for (size_t i = 0; i < length; ++i) {
    list = make_node(list, make_array(payload_size, array_header(kBytes)));
  }
  return list;
}

Node* make_cycle(void* payload) {
  Node* first = make_node(nullptr, payload);
  first->left = as<Object>(make_node(share(first), nullptr));
  return first;
}

// Arrays of every range of size come zeroed, and keep their contents while others come and go.
void mixed_sizes() {
  std::array<Array*, 200> arrays{};
  for (int round = 0; round < 20'000; ++round) {
    const size_t slot = random_below(arrays.size());
    const auto holds = [&](char byte) {
      const std::string_view bytes(elements_of(arrays[slot]), arrays[slot]->length);
      return bytes.find_first_not_of(byte) == std::string_view::npos;
    };
    if (arrays[slot] != nullptr) expect(holds(static_cast<char>(slot)));
    drop(arrays[slot]);
    const size_t limit = round % 500 == 0 ? 6 * kMiB : size_t{8} << random_below(14);
    arrays[slot] = make_array(random_below(limit), array_header(kBytes));
    expect(holds(0));
    fill_bytes(elements_of(arrays[slot]), slot, arrays[slot]->length);
  }
  for (Array* array : arrays) drop(array);
}

// Nodes are linked at random, in cycles too, and each carries a string that must stay intact.
void random_graphs() {
  std::array<Node*, 500> roots{};
  for (Node*& root : roots) root = make_node(nullptr, nullptr);
  for (int round = 0; round < 400'000; ++round) {
    Node*& root = roots[random_below(roots.size())];
    Node* other = roots[random_below(roots.size())];
    Node* replaced = root;
    if (round % 3 == 0) {
      root = make_node(nullptr, make_node(make_ascii_string("intact"), nullptr, kAcyclicNode));
    } else {
      replaced = as<Node>(root->left);
      root->left = as<Object>(share(round % 3 == 1 ? root : other));
    }
    drop(replaced);
    Node* node = roots[random_below(roots.size())];
    for (int step = 0; step < 4 && node != nullptr; ++step, node = as<Node>(node->left)) {
      if (node->right == nullptr) continue;
      expect(ascii_view(as<String>(as<Node>(node->right)->left)) == "intact");
    }
  }
  for (Node* root : roots) drop(root);
}

void cycles_behind_acyclic_objects() {
  drop(make_cycle(make_node(make_cycle(make_ascii_string("inner")), nullptr, kAcyclicNode)));
}

void long_live_cycle() {
  Node* first = make_node(nullptr, nullptr);
  Node* last = first;
  for (int i = 0; i < 500'000; ++i) {
    last = make_node(last, nullptr);
    as<Node>(last->left)->right = as<Object>(share(last));
  }
  int length = 0;
  for (Node* node = first; node != last; node = as<Node>(node->right)) ++length;
  expect(length == 500'000);
  drop(last);
}

void cycles_that_hold_large_arrays() {
  for (int i = 0; i < 300; ++i) {
    Array* array = make_array(kMiB, array_header(kBytes));
    fill_bytes(elements_of(array), 1, array->length);
    drop(make_cycle(array));
  }
  expect(peak_memory() < 32);
}

void memory_moves_between_sizes() {
  constexpr size_t kTotal = 40 * kMiB;
  for (const size_t size : {8, 104, 500, 3000, 300'000, 40}) {
    drop(make_list(kTotal / (size + sizeof(Array) + sizeof(Node)), size));
  }
  Array* array = make_array(kTotal, array_header(kBytes));
  fill_bytes(elements_of(array), 1, kTotal);
  drop(array);
  expect(peak_memory() < 60);
}

void untouched_array_costs_nothing() {
  drop(make_array(1024 * kMiB, array_header(kBytes)));
  expect(peak_memory() < 16);
}

void stubs_keep_registers() {
  // Enough garbage that some refills collect and sweep.
  for (int i = 0; i < 600; ++i) {
    constexpr size_t kSize = kMaxInlineSize;
    while (free_list(kSize) != nullptr) {
      drop(make_cycle(make_array(kSize - sizeof(Array), array_header(kBytes))));
    }
    auto* array = as<Array>(call_stub_and_watch_registers(atlas_refill_stub, kSize));
    *array = {array_header(kBytes), kSize - sizeof(Array)};
    drop(array);
  }
  for (const size_t size : {size_t{1}, 2 * kKiB, kMiB, 40 * kMiB}) {
    Node* list = make_list(3, size);
    expect(drop_reference(as<Object>(list)));
    call_stub_and_watch_registers(atlas_destroy_stub, reinterpret_cast<uint64_t>(list));
  }
}

void wide_text_outlives_its_string() {
  String* text = make_string(U"é€");
  WideText* wide = share(text->wide);
  drop(text);
  expect(wide->length == 2 && code_points_of(wide)[1] == U'€');
  drop(wide);
}

void leak() {
  make_node(make_ascii_string("lost"), nullptr);
}

void leak_wide_text() {
  String* text = make_string(U"é");
  share(text->wide);
  drop(text);
}

void free_twice() {
  Node* node = make_node(nullptr, nullptr);
  drop(node);
  drop(node);
}

void free_wide_text_twice() {
  String* text = make_string(U"é");
  drop(text->wide);
  drop(text);
}

void write_after_free() {
  Node* node = make_node(nullptr, nullptr);
  drop(node);
  node->right = nullptr;
}

void retain_after_free() {
  Node* node = make_node(nullptr, nullptr);
  drop(node);
  share(node);
}

constexpr Scenario kHeapScenarios[] = {
    {"mixed_sizes", mixed_sizes},
    {"random_graphs", random_graphs},
    {"cycles_behind_acyclic_objects", cycles_behind_acyclic_objects},
    {"long_live_cycle", long_live_cycle},
    {"cycles_that_hold_large_arrays", cycles_that_hold_large_arrays},
    {"memory_moves_between_sizes", memory_moves_between_sizes},
    {"untouched_array_costs_nothing", untouched_array_costs_nothing},
    {"stubs_keep_registers", stubs_keep_registers},
    {"wide_text_outlives_its_string", wide_text_outlives_its_string},
    {"leak", leak},
    {"leak_wide_text", leak_wide_text},
    {"free_twice", free_twice},
    {"free_wide_text_twice", free_wide_text_twice},
    {"write_after_free", write_after_free},
    {"retain_after_free", retain_after_free},
};

}  // namespace

const Scenario* find_heap_scenario(std::string_view name) {
  return find_in(kHeapScenarios, name);
}

}  // namespace runtime::test
