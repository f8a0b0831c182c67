// The encodings and line ends that people save text in.
#pragma once

#include <string>

namespace aot::support {

// From UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, to UTF-8 whose lines end in LF
// or CRLF. Bytes that are not UTF-8 stay, since a comment may be in a legacy code page. Broken
// UTF-16 or UTF-32 throws an Error about `file`.
std::string decode_text(const std::string& file, std::string bytes);

}  // namespace aot::support
