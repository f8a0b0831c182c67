// How an instruction reads an operand. Each function traps on a value that will not do.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "aot/interpreter/atlas/value.hpp"
#include "aot/interpreter/trap.hpp"

namespace aot::interpreter::atlas {

uint64_t read_bits(const Value& value);
int64_t read_int64(const Value& value);
float read_float32(const Value& value);
double read_float64(const Value& value);
char32_t read_code_point(const Value& value);

// The first value along the chain that is not a reference; nothing if the chain has no end.
std::optional<Value> end_of_chain(const Value& value);
Value follow(const Value& value);

// A string, array or struct, or a chain of references to one.
Object& read_object(const Value& value, Kind kind);
const std::u32string& read_text(const Value& value);
// The cell that a reference points at.
Value& read_reference(const Value& value);

uint64_t checked_index(uint64_t index, uint64_t length);
// References to a cell of an array or struct.
Value locate_element(const Value& index, const Value& array);
Value locate_field(const Value& structure, uint64_t field);

Trap type_mismatch(Kind expected, const Value& found);

}  // namespace aot::interpreter::atlas
