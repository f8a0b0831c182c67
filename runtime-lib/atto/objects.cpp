// The two kinds of value that live on the heap: strings made at run time, and references.

#include <utility>

#include "runtime-lib/atto/value.hpp"
#include "runtime-lib/heap/allocate.hpp"
#include "runtime-lib/heap/destroy.hpp"

namespace runtime::atto {
namespace {

Object* counted_object(Value value) {
  return (value.tag & kCountedBit) != 0 ? object_at<Object>(value.bits) : nullptr;
}

}  // namespace

uint64_t make_string(std::string_view first, std::string_view second) {
  String* string = allocate_ascii_string(first.size() + second.size());
  copy_bytes(bytes_of(string), first.data(), first.size());
  copy_bytes(bytes_of(string) + first.size(), second.data(), second.size());
  return reinterpret_cast<uint64_t>(string);
}

void atto_retain(uint64_t tag, uint64_t bits) {
  if (Object* object = counted_object({tag, bits})) retain(object);
}

void atto_release(uint64_t tag, uint64_t bits) {
  if (Object* object = counted_object({tag, bits})) release(object);
}

uint64_t atto_concatenate(uint64_t a_tag, uint64_t a_bits, uint64_t b_tag, uint64_t b_bits) {
  const uint64_t result = make_string(text_of({a_tag, a_bits}), text_of({b_tag, b_bits}));
  atto_release(a_tag, a_bits);
  atto_release(b_tag, b_bits);
  return result;
}

uint64_t atto_refer(Value& variable, uint64_t tag, uint64_t bits) {
  atto_retain(tag, bits);
  auto* reference = as<Reference>(allocate_block(sizeof(Reference)));
  *reference = {
      make_header(ObjectKind::Struct), counted_object({tag, bits}), {tag, bits}, &variable};
  return reinterpret_cast<uint64_t>(reference);
}

Value atto_dereference(uint64_t reference) {
  const Value held = object_at<Reference>(reference)->held;
  atto_retain(held.tag, held.bits);
  atto_release(kReference, reference);
  return held;
}

void atto_assign(uint64_t reference, uint64_t tag, uint64_t bits) {
  const Value old = std::exchange(*object_at<Reference>(reference)->variable, {tag, bits});
  atto_release(old.tag, old.bits);
  atto_release(kReference, reference);
}

}  // namespace runtime::atto
