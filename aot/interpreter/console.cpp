#include "aot/interpreter/console.hpp"

namespace aot::interpreter {

void Console::write(std::string_view bytes) {
  if (std::fwrite(bytes.data(), 1, bytes.size(), output_) != bytes.size()) {
    throw system_trap("write to stdout");
  }
}

void Console::flush() {
  if (std::fflush(output_) != 0) throw system_trap("write to stdout");
}

Ending Console::finish(Ending ending) {
  try {
    flush();
  } catch (const Trap& trap) {
    if (!ending.trap) return trapped(trap, "");
  }
  return ending;
}

std::string Console::read_line(size_t limit) {
  flush();
  std::string line;
  while (line.size() < limit) {
    const int byte = std::getc(input_);
    if (byte == EOF || byte == '\n') break;
    line += static_cast<char>(byte);
  }
  if (std::ferror(input_)) throw system_trap("read stdin");
  return line;
}

}  // namespace aot::interpreter
