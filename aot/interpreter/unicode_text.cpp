#include "aot/interpreter/unicode_text.hpp"

#include "aot/interpreter/trap.hpp"
#include "runtime-lib/text/utf8.hpp"

namespace aot::interpreter {

std::u32string decode(std::string_view bytes, std::string_view details) {
  std::u32string text;
  while (const auto code_point = runtime::text::take_code_point(bytes)) text += *code_point;
  if (!bytes.empty()) throw Trap(TrapKind::InputOutput, std::string(details));
  return text;
}

std::string encode(std::u32string_view text) {
  std::string bytes;
  for (const char32_t code_point : text) bytes += runtime::text::encode_utf8(code_point).view();
  return bytes;
}

}  // namespace aot::interpreter
