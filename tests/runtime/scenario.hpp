// A program that uses the runtime as compiled code does. The first line of its input names the
// scenario to run.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>

#include "runtime-lib/abi.hpp"

namespace runtime::test {

struct Scenario {
  std::string_view name;
  void (*run)();
};

struct Node {
  uint64_t header;
  Object* left;
  Object* right;
};

// Indexes into atlas_layouts.
enum LayoutName : uint32_t {
  kNode,
  kAcyclicNode,
  kBytes,
  kObjects,
  kChars,
  kTaggedChars,
  kAnyValues,
};

constexpr uint64_t array_header(LayoutName layout) {
  return make_header(ObjectKind::Array, layout);
}

// Fails the scenario, naming the line.
void expect(bool condition, int line = __builtin_LINE());

// These take over the references that they are given.
Node* make_node(void* left, void* right, LayoutName layout = kNode);
void drop(void* object);

template <class T>
T* share(T* object) {
  object->header += kCountUnit;
  return object;
}

// The most memory that the process has held, in MiB.
uint64_t peak_memory();

const Scenario* find_heap_scenario(std::string_view name);
const Scenario* find_call_scenario(std::string_view name);

template <size_t kCount>
const Scenario* find_in(const Scenario (&scenarios)[kCount], std::string_view name) {
  for (const Scenario& scenario : scenarios) {
    if (scenario.name == name) return &scenario;
  }
  return nullptr;
}

}  // namespace runtime::test
