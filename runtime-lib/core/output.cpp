#include "runtime-lib/core/output.hpp"

#include <sys/ioctl.h>
#include <termios.h>
#include <unistd.h>

#include <cstddef>
#include <utility>

#include "runtime-lib/core/bytes.hpp"
#include "runtime-lib/core/platform.hpp"
#include "runtime-lib/core/system.hpp"
#include "runtime-lib/core/trap.hpp"

namespace runtime {
namespace {

char output_buffer[32 * kKiB];
size_t output_size;
bool is_terminal;

void check_written(int64_t result) {
  if (result < 0) trap(Trap::InputOutput, "cannot write to stdout: ", describe_failure(result));
}

}  // namespace

void set_up_output() {
  termios settings;
  is_terminal = system_call(SYS_ioctl, STDOUT_FILENO, TCGETS, &settings) == 0;
}

void write_output(std::string_view bytes) {
  if (bytes.size() > sizeof output_buffer - output_size) {
    flush_output();
    if (bytes.size() > sizeof output_buffer) return check_written(write_all(STDOUT_FILENO, bytes));
  }
  copy_bytes(output_buffer + output_size, bytes.data(), bytes.size());
  output_size += bytes.size();
  if (is_terminal && bytes.find('\n') != std::string_view::npos) flush_output();
}

void write_output(char byte) {
  if (output_size == sizeof output_buffer) flush_output();
  output_buffer[output_size++] = byte;
  if (is_terminal && byte == '\n') flush_output();
}

bool has_buffered_output() {
  return output_size != 0;
}

void flush_output() {
  check_written(try_to_flush_output());
}

// Our buffer is emptied before each foreign call, so whatever C has buffered is older.
int64_t try_to_flush_output() {
  flush_foreign_output();
  return write_all(STDOUT_FILENO, {output_buffer, std::exchange(output_size, 0)});
}

}  // namespace runtime
