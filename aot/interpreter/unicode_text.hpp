// Text as code points, which is how an interpreter holds it.
#pragma once

#include <string>
#include <string_view>

namespace aot::interpreter {

// Invalid UTF-8 throws an `i/o error` with these details.
std::u32string decode(std::string_view bytes, std::string_view details = "invalid UTF-8");
std::string encode(std::u32string_view text);

}  // namespace aot::interpreter
