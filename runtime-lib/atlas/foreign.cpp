// What calls to C need. A C string is the text of a heap string that nothing else refers to.
#include <string_view>

#include "runtime-lib/atlas/string.hpp"
#include "runtime-lib/core/output.hpp"
#include "runtime-lib/core/trap.hpp"
#include "runtime-lib/heap/destroy.hpp"

namespace runtime {
namespace {

constinit Scratch<char> encoded_argument;

}  // namespace

void atlas_before_foreign_call() {
  if (has_buffered_output()) flush_output();
}

char* atlas_to_c_string(String* text) {
  const std::string_view utf8 = encode_string(text, encoded_argument);
  char* bytes = bytes_of(allocate_ascii_string(utf8.size() + 1));
  copy_bytes(bytes, utf8.data(), utf8.size());
  bytes[utf8.size()] = '\0';
  return bytes;
}

void atlas_free_c_string(char* text) {
  release(as<Object>(text - sizeof(String)));
}

String* atlas_from_c_string(const char* text) {
  if (text == nullptr) return nullptr;
  String* copy = decode_string(text);
  if (copy == nullptr) trap(Trap::InputOutput, "a foreign function returned invalid UTF-8");
  return copy;
}

}  // namespace runtime
