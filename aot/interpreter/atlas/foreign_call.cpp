// Every argument and result lies in the low bytes of a 64-bit word, which on a little-endian
// machine is where libffi looks for it.

#include "aot/interpreter/atlas/foreign_call.hpp"

#include <ffi.h>

#include <bit>
#include <deque>
#include <stdexcept>

#include "aot/interpreter/atlas/operands.hpp"
#include "aot/interpreter/unicode_text.hpp"

namespace aot::interpreter::atlas {
namespace {

static_assert(std::endian::native == std::endian::little);

ffi_type* c_type(Kind kind) {
  switch (kind) {
    case Kind::Unit: return &ffi_type_void;
    case Kind::Int8: return &ffi_type_sint8;
    case Kind::Int16: return &ffi_type_sint16;
    case Kind::Int32: return &ffi_type_sint32;
    case Kind::Int64: return &ffi_type_sint64;
    case Kind::Bool:
    case Kind::UInt8: return &ffi_type_uint8;
    case Kind::UInt16: return &ffi_type_uint16;
    case Kind::Char:
    case Kind::UInt32: return &ffi_type_uint32;
    case Kind::UInt64: return &ffi_type_uint64;
    case Kind::Float32: return &ffi_type_float;
    case Kind::Float64: return &ffi_type_double;
    default: return &ffi_type_pointer;
  }
}

uint64_t word_for_c(const Value& value, Kind type, std::deque<std::string>& strings) {
  switch (type) {
    case Kind::Float32: return make_float(read_float32(value)).bits;
    case Kind::Float64: return make_float(read_float64(value)).bits;
    case Kind::Bool: return make_bool(read_bits(value) != 0).bits;
    case Kind::String:
      return reinterpret_cast<uint64_t>(strings.emplace_back(encode(read_text(value))).data());
    case Kind::ExternPtr:
      if (value.kind == Kind::ExternPtr || value.kind == Kind::Unit) return value.bits;
      throw type_mismatch(type, value);
    default: return read_bits(value);
  }
}

Value value_from_c(uint64_t word, Kind type, Heap& heap) {
  switch (type) {
    case Kind::Unit: return {};
    case Kind::Bool: return make_bool(static_cast<uint8_t>(word) != 0);
    case Kind::Char:
    case Kind::Float32: return {type, static_cast<uint32_t>(word)};
    case Kind::Float64:
    case Kind::ExternPtr: return {type, word};
    case Kind::String:
      if (word == 0) return {};
      return heap.make_string(
          decode(reinterpret_cast<const char*>(word), "a foreign function returned invalid UTF-8"));
    default: return make_integer(type, word);
  }
}

}  // namespace

Value call_foreign(const aot::atlas::ForeignFunction& function, void* address, Operands arguments,
                   Heap& heap) {
  std::deque<std::string> strings;
  std::deque<uint64_t> words;
  std::vector<void*> word_addresses;
  std::vector<ffi_type*> types;
  for (size_t index = 0; index < arguments.size(); ++index) {
    const Kind type = function.parameters[index];
    word_addresses.push_back(&words.emplace_back(word_for_c(arguments[index], type, strings)));
    types.push_back(c_type(type));
  }

  ffi_cif signature;
  if (ffi_prep_cif(&signature, FFI_DEFAULT_ABI, types.size(), c_type(function.result),
                   types.data()) != FFI_OK) {
    throw std::logic_error("libffi refuses a signature of scalars");
  }
  uint64_t result = 0;
  ffi_call(&signature, FFI_FN(address), &result, word_addresses.data());
  return value_from_c(result, function.result, heap);
}

}  // namespace aot::interpreter::atlas
