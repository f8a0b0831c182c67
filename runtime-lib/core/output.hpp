// Buffered standard output. A write that fails traps.
#pragma once

#include <cstdint>
#include <string_view>

namespace runtime {

void set_up_output();

void write_output(std::string_view bytes);
void write_output(char byte);
bool has_buffered_output();
void flush_output();

// For a program that is already failing; the result is that of write_all.
int64_t try_to_flush_output();

}  // namespace runtime
