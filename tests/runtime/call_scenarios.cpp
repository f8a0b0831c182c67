// Most of these print what the calls return, for runtime_test.py to compare with Python's answers.
#include <bit>
#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <string_view>

#include "runtime-lib/atlas/array.hpp"
#include "runtime-lib/atlas/string.hpp"
#include "runtime-lib/atlas/value.hpp"
#include "tests/runtime/scenario.hpp"

namespace runtime::test {
namespace {

void print_and_drop(void* object) {
  atlas_print_value(as<Object>(object), 0, Kind::Unit);
  atlas_print_newline();
  drop(object);
}

void print_results(String* first, String* second) {
  atlas_print_signed(atlas_compare_strings(first, second));
  atlas_print_newline();
  print_and_drop(atlas_split(first, second, array_header(kObjects)));
  print_and_drop(atlas_concatenate(first, second));
  print_and_drop(atlas_to_upper(first));
  print_and_drop(atlas_to_lower(first));
  for (const LayoutName layout : {kChars, kTaggedChars, kAnyValues}) {
    Array* chars = atlas_to_chars(first, array_header(layout));
    print_and_drop(atlas_from_chars(chars));
    print_and_drop(atlas_slice(chars, chars->length / 3, chars->length));
    drop(chars);
  }
  auto* copy = as<String>(atlas_copy(as<Object>(first)));
  if (first->length > 0 && second->length > 0) {
    atlas_string_store(copy, first->length / 2, code_point_at(second, 0));
  }
  print_and_drop(copy);
}

// Reads a count, and then that many pairs of lines.
void string_pairs() {
  String* count = atlas_input();
  for (uint64_t i = atlas_cast(as<Object>(count), 0, Kind::Unit, Kind::UInt64); i > 0; --i) {
    String* first = atlas_input();
    String* second = atlas_input();
    print_results(first, second);
    drop(first);
    drop(second);
  }
  drop(count);
}

void set_reference(Array* values, size_t index, size_t target) {
  const size_t stride = atlas_layouts[kAnyValues].size;
  char* cell = elements_of(values) + index * stride;
  store(cell, share(values));
  store<uint64_t>(cell + sizeof(uint64_t), sizeof(Array) + target * stride);
}

void print_cycles() {
  Node* shared = make_node(nullptr, nullptr);
  Node* outer = make_node(share(shared), shared);
  shared->left = as<Object>(share(outer));
  print_and_drop(outer);

  Array* values = make_array(4, array_header(kAnyValues));
  initialize_cell(elements_of(values), atlas_layouts[kAnyValues].element, {'x', Kind::Char});
  set_reference(values, 1, 0);
  set_reference(values, 2, 3);
  set_reference(values, 3, 2);
  print_and_drop(values);
}

void print_deep_nesting() {
  Array* nested = make_array(0, array_header(kObjects));
  for (int depth = 0; depth < 300'000; ++depth) {
    Array* outer = make_array(1, array_header(kObjects));
    store(elements_of(outer), nested);
    nested = outer;
  }
  print_and_drop(nested);
}

void numbers() {
  const auto cast_float = [](double number, Kind target) {
    return atlas_cast(nullptr, std::bit_cast<uint64_t>(number), Kind::Float64, target);
  };
  expect(cast_float(-1e9, Kind::Int8) == static_cast<uint64_t>(-128));
  expect(cast_float(-1.5, Kind::UInt32) == 0);
  expect(cast_float(0x1p63, Kind::Int64) == INT64_MAX);
  expect(cast_float(0x1p63, Kind::UInt64) == uint64_t{1} << 63);
  expect(cast_float(__builtin_nan(""), Kind::Int16) == 0);
  expect(cast_float(-0.0, Kind::Bool) == 0);
  expect(atlas_cast(nullptr, 0x180, Kind::Whole, Kind::Int8) == static_cast<uint64_t>(-128));
  expect(atlas_cast(nullptr, 0x141, Kind::Char, Kind::Float32) == std::bit_cast<uint32_t>(65.0F));

  expect(atlas_round(0.49999999999999994) == 0 && atlas_round(-2.5) == -3);
  expect(atlas_round(1e300) == INT64_MAX && atlas_round(__builtin_nan("")) == 0);
  expect(atlas_fmod(-7.5, 2) == -1.5 && atlas_sin(1e22) == -0.8522008497671888);

  int counts[3] = {};
  for (int i = 0; i < 3000; ++i) {
    const int64_t number = atlas_random(-1, 2);
    expect(number >= -1 && number < 2);
    ++counts[number + 1];
  }
  for (const int count : counts) expect(count > 700);
}

void wild_write() {
  store(reinterpret_cast<void*>(atlas_random(8, 16)), 0);
}

constexpr Scenario kCallScenarios[] = {
    {"string_pairs", string_pairs},
    {"print_cycles", print_cycles},
    {"print_deep_nesting", print_deep_nesting},
    {"numbers", numbers},
    {"wild_write", wild_write},
};

}  // namespace

const Scenario* find_call_scenario(std::string_view name) {
  return find_in(kCallScenarios, name);
}

}  // namespace runtime::test
