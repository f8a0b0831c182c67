// `input`, and `print` for values that the compiler knows to be integers or strings.
#include <cstdint>

#include "runtime-lib/atlas/string.hpp"
#include "runtime-lib/core/input.hpp"
#include "runtime-lib/core/output.hpp"
#include "runtime-lib/core/scratch.hpp"
#include "runtime-lib/core/trap.hpp"
#include "runtime-lib/heap/destroy.hpp"
#include "runtime-lib/text/format_number.hpp"
#include "runtime-lib/text/unicode.hpp"

namespace runtime {
namespace {

constinit Scratch<char> encoded_text;

}  // namespace

void atlas_print_signed(int64_t number) {
  write_output(text::format_signed(number));
}

void atlas_print_unsigned(uint64_t number) {
  write_output(text::format_unsigned(number));
}

void atlas_print_string(String* text) {
  write_output(encode_string(text, encoded_text));
}

void atlas_print_newline() {
  write_output('\n');
}

// Only ASCII white space can be trimmed before decoding, but that is enough for most lines.
String* atlas_input() {
  String* line = decode_string(text::trim(read_line()));
  if (line == nullptr) trap(Trap::InputOutput, "stdin is not valid UTF-8");
  if (line->wide == nullptr) return line;
  String* trimmed = make_string(text::trim(wide_view(line)));
  release(as<Object>(line));
  return trimmed;
}

}  // namespace runtime
