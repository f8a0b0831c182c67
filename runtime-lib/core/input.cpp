#include "runtime-lib/core/input.hpp"

#include <unistd.h>

#include <algorithm>
#include <cerrno>

#include "runtime-lib/core/output.hpp"
#include "runtime-lib/core/scratch.hpp"
#include "runtime-lib/core/system.hpp"
#include "runtime-lib/core/trap.hpp"

namespace runtime {
namespace {

char input_buffer[32 * kKiB];
std::string_view unread;
Scratch<char> joined_line;  // A line that came in several reads.

bool refill() {
  flush_output();
  const int64_t size = read_some(STDIN_FILENO, input_buffer, sizeof input_buffer);
  if (size == -EBADF) return false;  // A closed stdin is an empty one.
  if (size < 0) trap(Trap::InputOutput, "cannot read stdin: ", describe_failure(size));
  unread = {input_buffer, static_cast<size_t>(size)};
  return size > 0;
}

std::string_view take_piece_of_line(size_t limit) {
  std::string_view piece(unread.data(), std::min(unread.size(), limit));
  const size_t newline = piece.find('\n');
  if (newline != std::string_view::npos) piece = {piece.data(), newline + 1};
  unread.remove_prefix(piece.size());
  return piece;
}

}  // namespace

std::string_view read_line(size_t limit) {
  joined_line.clear();
  while (!unread.empty() || refill()) {
    const size_t wanted = limit - joined_line.size();
    const std::string_view piece = take_piece_of_line(wanted);
    const bool is_last = piece.size() == wanted || piece.back() == '\n';
    if (is_last && joined_line.empty()) return piece;
    joined_line.append(piece.data(), piece.size());
    if (is_last) break;
  }
  return joined_line.view();
}

}  // namespace runtime
