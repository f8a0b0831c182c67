// Buffered standard input. Output is flushed before any wait for it, and a read that fails traps.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>

namespace runtime {

// The bytes up to and including the next '\n', or `limit` bytes if that is fewer. They stay valid
// until the next call, and are empty only at the end of input.
std::string_view read_line(size_t limit = SIZE_MAX);

}  // namespace runtime
