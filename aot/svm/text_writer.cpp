// Writes the statements, noting which addresses they name, and then puts a label before each of
// those.

#include "aot/svm/text_writer.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <string_view>
#include <vector>

#include "aot/support/unicode.hpp"
#include "aot/svm/statement.hpp"

namespace aot::svm {
namespace {

// Empty if the text has a character that no escape makes safe to show.
std::string quoted(std::string_view text, char mark) {
  constexpr std::string_view kSpecial{"\n\r\t\0\\", 5};
  constexpr std::string_view kEscapes = "nrt0\\";
  std::string result(1, mark);
  for (const char letter : text) {
    const size_t special = kSpecial.find(letter);
    if (special != std::string_view::npos || letter == mark) result += '\\';
    result += special != std::string_view::npos ? kEscapes[special] : letter;
  }
  return support::printable(result) == result ? result + mark : "";
}

std::string register_text(uint8_t number) {
  const bool has_name = number != kNoRegister && number < kRegisterNames.size();
  return has_name ? fmt::format("%{}", kRegisterNames[number]) : fmt::format("%{}", number);
}

// Text has no floats.
Type written_type(Type type) {
  return type == Type::F32 ? Type::U32 : type == Type::F64 ? Type::U64 : type;
}

class TextWriter {
 public:
  explicit TextWriter(const Program& program) : code_(program.code) {}

  std::string whole_text() {
    std::string lines;
    std::vector<size_t> starts;
    for (size_t index = 0; index < code_.size(); ++index) {
      starts.push_back(lines.size());
      lines += fmt::format("  {}\n", statement(index));
    }
    starts.push_back(lines.size());

    std::ranges::sort(labelled_);
    labelled_.erase(std::unique(labelled_.begin(), labelled_.end()), labelled_.end());
    std::string text;
    size_t copied = 0;
    for (const uint64_t address : labelled_) {
      text += fmt::format("{}L{}:\n", lines.substr(copied, starts[address] - copied), address);
      copied = starts[address];
    }
    return text + lines.substr(copied);
  }

  std::string statement(size_t index) {
    const Instruction& instruction = code_[index];
    if (is_type_for_printing(index)) {
      return fmt::format("{} {}", kTypeMnemonic, name_of(static_cast<Type>(instruction.data[0])));
    }
    const Encoding& encoding = encoding_of(instruction.opcode);
    if (encoding.layout == Layout::None) return std::string(encoding.mnemonic);
    return fmt::format("{} {}", encoding.mnemonic, operands(instruction, encoding.layout));
  }

 private:
  bool is_type_for_printing(size_t index) const {
    const Instruction& push = code_[index];
    return push.opcode == Opcode::Push && push.type == Type::U8 &&
           runtime::svm::is_type_code(push.data[0]) && index + 1 < code_.size() &&
           code_[index + 1].opcode == Opcode::External;
  }

  std::string operands(const Instruction& instruction, Layout layout) {
    std::string type(name_of(instruction.type));
    switch (layout) {
      case Layout::TypeRegister:
        if (instruction.opcode == Opcode::Pop && instruction.register_number == kNoRegister) break;
        return type + ' ' + register_text(instruction.register_number);
      case Layout::RegisterValue:
        return fmt::format("{} {} {}", name_of(written_type(instruction.type)),
                           register_text(instruction.register_number), moved_value(instruction));
      case Layout::Value:
      case Layout::List: return instruction.data.empty() ? bytes(instruction) : list(instruction);
      case Layout::Bytes: return bytes(instruction);
      case Layout::Number: return std::to_string(static_cast<int64_t>(instruction.number));
      case Layout::Address: return address(instruction.number);
      default: break;
    }
    return type;
  }

  // MOV encodes a value at the type that the value itself suggests. For a signed type that takes a
  // negative number of the right size, or for i32 a character. Failing those, the unsigned bits
  // give the register the same contents.
  std::string moved_value(const Instruction& move) {
    const uint64_t bits = from_big_endian(move.data);
    const int64_t number = sign_extend(bits, move.type);
    const bool keeps_type = number <= 0 && inferred_type(number, true) == move.type;
    if (keeps_type && number == 0) return "-0";
    if (keeps_type || !is_signed(move.type) || move.type == Type::Isize) {
      return value(bits, move.type);
    }
    std::string letter;
    if (move.type == Type::I32 && support::is_scalar_value(bits)) {
      support::append_utf8(letter, bits);
      letter = quoted(letter, '\'');
    }
    return letter.empty() ? std::to_string(bits) : letter;
  }

  std::string bytes(const Instruction& push) {
    const std::string_view data = push.data;
    std::string text = data.starts_with('\0') ? quoted(data.substr(1), '"') : "";
    return text.empty() ? std::string(name_of(Type::Bytes)) + values(data, Type::U8) : text;
  }

  std::string list(const Instruction& push) {
    return std::string(name_of(written_type(push.type))) + values(push.data, push.type);
  }

  std::string values(std::string_view data, Type type) {
    std::string text;
    for (; !data.empty(); data.remove_prefix(size_of(type))) {
      text += ' ' + value(from_big_endian(data.substr(0, size_of(type))), type);
    }
    return text;
  }

  std::string value(uint64_t bits, Type type) {
    if (type == Type::Bool) return bits != 0 ? "true" : "false";
    if (type == Type::Usize) return address(bits);
    if (is_float(type)) return fmt::format("0x{:X}", bits);
    return is_signed(type) ? std::to_string(sign_extend(bits, type)) : std::to_string(bits);
  }

  std::string address(uint64_t address) {
    if (address > code_.size()) return std::to_string(address);
    labelled_.push_back(address);
    return fmt::format(".L{}", address);
  }

  const std::vector<Instruction>& code_;
  std::vector<uint64_t> labelled_;
};

}  // namespace

std::string write_text(const Program& program) {
  return program.code.empty() ? "; No instructions.\n" : TextWriter(program).whole_text();
}

std::string instruction_text(const Program& program, size_t index) {
  return TextWriter(program).statement(index);
}

}  // namespace aot::svm
