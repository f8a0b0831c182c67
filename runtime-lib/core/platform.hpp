// What differs between a static executable and one that is linked with the C library. Each of the
// start objects defines these.
#pragma once

namespace runtime {

// Writes out what C code has left in its buffer for stdout.
void flush_foreign_output();

[[noreturn]] void exit_process(int status);

}  // namespace runtime
