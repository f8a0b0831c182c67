// An opcode's Layout tells what follows it, for reading and for writing.

#include "aot/svm/binary.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "aot/support/diagnostics.hpp"
#include "aot/support/files.hpp"

namespace aot::svm {
namespace {

constexpr size_t kNumberSize = 8;

class Decoder {
 public:
  Decoder(std::string name, std::string_view bytes)
      : name_(std::move(name)), size_(bytes.size()), rest_(bytes) {}

  bool at_end() const { return rest_.empty(); }

  Instruction next() {
    start_ = size_ - rest_.size();
    if (index_ == kMaxInstructions) {
      fail(fmt::format("the program is past the limit of {} instructions", kMaxInstructions));
    }
    const uint8_t opcode = byte();
    encoding_ = find_encoding(opcode);
    if (encoding_ == nullptr) fail(fmt::format("expected an SVM opcode, found 0x{:02X}", opcode));
    Instruction instruction{encoding_->opcode};
    read_operands(instruction);
    ++index_;
    return instruction;
  }

 private:
  void read_operands(Instruction& instruction) {
    switch (encoding_->layout) {
      case Layout::None: break;
      case Layout::Type: instruction.type = type(); break;
      case Layout::TypeRegister:
        instruction.type = type();
        instruction.register_number = byte();
        break;
      case Layout::RegisterValue: instruction.register_number = byte(); [[fallthrough]];
      case Layout::Value:
      case Layout::List: instruction.type = type(); [[fallthrough]];
      case Layout::Bytes: instruction.data = values(instruction.type); break;
      case Layout::Number:
      case Layout::Address: instruction.number = from_big_endian(take(kNumberSize)); break;
    }
  }

  Type type() {
    const uint8_t code = byte();
    if (!runtime::svm::is_type_code(code)) {
      fail(fmt::format("expected a type code after {}, found 0x{:02X}", encoding_->mnemonic, code));
    }
    return static_cast<Type>(code);
  }

  std::string values(Type type) {
    if (!is_scalar(type)) {
      fail(fmt::format("{} cannot hold a value of type {}", encoding_->mnemonic, name_of(type)));
    }
    const size_t count_size = encoding_->count_size;
    const uint64_t count = count_size == 0 ? 1 : from_big_endian(take(count_size));
    if (count > kMaxPushSize / size_of(type)) {
      fail(fmt::format("{} values of type {} are past the limit of {} bytes for one PUSH", count,
                       name_of(type), kMaxPushSize));
    }
    std::string data(take(count * size_of(type)));
    const auto is_true = [](char byte) { return byte != 0; };
    if (type == Type::Bool) std::ranges::replace_if(data, is_true, '\1');
    return data;
  }

  uint8_t byte() { return take(1).front(); }

  std::string_view take(size_t size) {
    if (size > rest_.size()) {
      fail(fmt::format("the file is truncated: {} lacks at least {}", encoding_->mnemonic,
                       support::count_of(size - rest_.size(), "byte")));
    }
    const std::string_view taken = rest_.substr(0, size);
    rest_.remove_prefix(size);
    return taken;
  }

  [[noreturn]] void fail(std::string message) const {
    throw support::Error(
        {.file = name_, .position = fmt::format("instruction {}, byte {}", index_, start_)},
        std::move(message));
  }

  std::string name_;
  size_t size_;
  std::string_view rest_;
  // Of the instruction being read.
  uint32_t index_ = 0;
  size_t start_ = 0;
  const Encoding* encoding_ = nullptr;
};

void encode(const Instruction& instruction, std::string& bytes) {
  const bool is_counted = encoding_of(instruction.opcode).count_size != 0;
  const uint64_t count = is_counted ? instruction.data.size() / size_of(instruction.type) : 0;
  const Encoding& encoding = encoding_of(instruction.opcode, count);
  const auto type = static_cast<char>(instruction.type);
  const auto register_number = static_cast<char>(instruction.register_number);
  bytes += static_cast<char>(encoding.byte);
  switch (encoding.layout) {
    case Layout::None:
    case Layout::Bytes: break;
    case Layout::Type:
    case Layout::Value:
    case Layout::List: bytes += type; break;
    case Layout::TypeRegister: bytes += {type, register_number}; break;
    case Layout::RegisterValue: bytes += {register_number, type}; break;
    case Layout::Number:
    case Layout::Address: bytes += to_big_endian(instruction.number, kNumberSize); break;
  }
  bytes += to_big_endian(count, encoding.count_size);
  bytes += instruction.data;
}

}  // namespace

bool looks_like_binary(std::string_view bytes) {
  // Some digits and signs are opcodes, but a program that does anything has a byte below a tab.
  if (std::ranges::none_of(bytes, [](uint8_t byte) { return byte < '\t'; })) return false;
  try {
    for (Decoder decoder("", bytes); !decoder.at_end();) decoder.next();
    return true;
  } catch (const support::Error&) {
    return false;
  }
}

Program read_binary(const std::string& name, std::string_view bytes) {
  Program program{support::base_name(name), {}};
  for (Decoder decoder(name, bytes); !decoder.at_end();) program.code.push_back(decoder.next());
  return program;
}

std::string write_binary(const Program& program) {
  std::string bytes;
  for (const Instruction& instruction : program.code) encode(instruction, bytes);
  return bytes;
}

}  // namespace aot::svm
