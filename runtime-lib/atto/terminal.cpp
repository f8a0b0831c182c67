// PRINT, DUMPSTACK and READLINE.

#include "runtime-lib/atto/value.hpp"
#include "runtime-lib/core/input.hpp"
#include "runtime-lib/core/output.hpp"
#include "runtime-lib/text/format_extended.hpp"
#include "runtime-lib/text/format_number.hpp"

namespace runtime::atto {
namespace {

void write_value(Value value) {
  switch (value.tag & kKindMask) {
    case kWhole:
      write_output(text::format_signed(static_cast<int64_t>(value.bits)));
      return write_output(".000000");
    case kReal: return write_output(text::format_extended(number_of(value)));
    case kNull: return write_output("NULL");
    case kError: return write_output(kErrorTexts[value.bits]);
    case kBool: return write_output(value.bits != 0 ? std::string_view("TRUE") : "FALSE");
    case kFunction: return write_output("SOME FUNCTION");
    case kReference: return write_output("Var@0x0");
    default: return write_output(text_of(value));
  }
}

void write_dumped_value(Value value) {
  if (is_number(value) || value.tag == kNull) return write_value(value);
  if (!is_string(value)) return write_output("Unknown type");
  write_output('"');
  write_value(value);
  write_output('"');
}

}  // namespace

void atto_print(uint64_t tag, uint64_t bits) {
  write_value({tag, bits});
  atto_release(tag, bits);
}

void atto_dump(Stack& stack) {
  write_output(stack.depth == 0 ? std::string_view("Stack is empty.\n") : "Stack at 0x0:\n");
  for (uint64_t index = 0; index < stack.depth; ++index) {
    write_output('[');
    write_output(text::format_unsigned(index));
    write_output("]\t=>\t");
    write_dumped_value(stack.values[index]);
    write_output('\n');
  }
}

uint64_t atto_read_line() {
  const std::string_view line = read_line(kMaxLineSize);
  size_t size = 0;
  while (size < line.size() && line[size] != '\n' && line[size] != '\0') ++size;
  return make_string({line.data(), size});
}

}  // namespace runtime::atto
