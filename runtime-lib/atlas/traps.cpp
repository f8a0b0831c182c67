#include "runtime-lib/atlas/traps.hpp"

#include <algorithm>
#include <cstddef>
#include <cstdint>

#include "runtime-lib/atlas/number_text.hpp"
#include "runtime-lib/atlas/string.hpp"
#include "runtime-lib/atlas/value.hpp"
#include "runtime-lib/text/utf8.hpp"

namespace runtime {
namespace {

using text::kMaxReportedLength;

struct Expectation {
  const char* words;
  bool unit_is_null;
};

// By Expected.
constexpr Expectation kExpectations[] = {
    {"a number", false},   {"a string", true},    {"an array", true},       {"a struct", true},
    {"a reference", true}, {"a function", false}, {"an extern_ptr", false},
};

}  // namespace

void report(String* text) {
  report("\"");
  for (size_t i = 0; i < std::min(text->length, kMaxReportedLength); ++i) {
    report(text::encode_utf8(code_point_at(text, i)));
  }
  report(text->length > kMaxReportedLength ? "...\"" : "\"");
}

void report(Value value) {
  const Kind kind = kind_of(value);
  report(kind);
  if (kind == Kind::String) {
    report(" ");
    report(as<String>(value.object));
  } else if (is_number(kind) && kind != Kind::Unit) {
    report(" ");
    report(number_text({value.bits, kind}));
  }
}

void report(Kind kind) {
  report(traits_of(kind).name);
}

void atlas_trap_index(uint64_t index, uint64_t length) {
  // Any index this large came from a negative number.
  trap(Trap::IndexOutOfBounds, "index ", static_cast<int64_t>(index), ", length ", length);
}

void atlas_trap_division_by_zero(uint64_t dividend, Kind kind) {
  trap(Trap::DivisionByZero, scalar_value(dividend, kind), " divided by 0");
}

void atlas_trap_overflow(int64_t dividend, int64_t divisor) {
  trap(Trap::IntegerOverflow, dividend, " divided by ", divisor);
}

void atlas_trap_operand(Expected expected, Object* object, uint64_t bits, Kind kind) {
  const Value found{object, bits, kind};
  const auto [words, unit_is_null] = kExpectations[static_cast<size_t>(expected)];
  trap(unit_is_null && kind_of(found) == Kind::Unit ? Trap::NullReference : Trap::TypeMismatch,
       "expected ", words, ", found ", found);
}

void atlas_trap_argument_count(uint64_t function, uint64_t given) {
  trap(Trap::TypeMismatch, "function@", function & UINT32_MAX, " takes ",
       function >> kArgumentCountShift, " arguments, given ", given);
}

void atlas_trap_array_length(uint64_t length) {
  trap(Trap::OutOfMemory, "cannot allocate an array of ", length, " elements");
}

void atlas_check_field(Object* structure, uint64_t field) {
  const uint64_t count = layout_of(structure->header).field_count;
  if (field >= count) trap(Trap::IndexOutOfBounds, "field ", field, " of ", count);
}

}  // namespace runtime
