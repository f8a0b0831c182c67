// A mnemonic's Layout tells which operands to expect. PUSH has rules of its own, since one
// statement may make several instructions.

#include "aot/svm/statement.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <string>

#include "aot/support/spelling.hpp"
#include "aot/support/unicode.hpp"

namespace aot::svm {
namespace {

using support::quote;
using Kind = Operand::Kind;

constexpr Type kDefaultType = Type::I32;

Type own_type(const Operand& operand) {
  switch (operand.kind) {
    case Kind::Integer: return inferred_type(operand.bits, operand.is_negative());
    case Kind::Bool: return Type::Bool;
    case Kind::Char: return Type::I32;
    case Kind::Label: return Type::Usize;
    default: return Type::U8;
  }
}

bool fits(uint64_t bits, bool is_negative, Type type) {
  if (is_negative) return is_signed(type) && size_of(inferred_type(bits, true)) <= size_of(type);
  const uint32_t magnitude_bits = 8 * size_of(type) - (is_signed(type) ? 1 : 0);
  return static_cast<uint32_t>(std::bit_width(bits)) <= magnitude_bits;
}

// Operands past those that an instruction takes are ignored.
class StatementAssembler {
 public:
  StatementAssembler(support::Scanner& scanner, Assembly& assembly)
      : scanner_(scanner), assembly_(assembly), line_(scanner.line()) {}

  void run() {
    mnemonic_ = scanner_.take(leading_name(scanner_.rest()).size());
    if (mnemonic_.empty()) scanner_.fail_expected("a mnemonic or a label");
    const Encoding* encoding = find_mnemonic(mnemonic_);
    if (!encoding && !support::equal_ignoring_case(mnemonic_, kTypeMnemonic)) reject_mnemonic();
    operands_ = read_operands(scanner_);
    if (encoding) return assemble(*encoding);
    start(Opcode::Push).data = std::string(1, static_cast<char>(required_type()));
  }

 private:
  [[noreturn]] void reject_mnemonic() const {
    support::Suggestion suggestion(mnemonic_);
    for (const Encoding& encoding : encodings()) suggestion.consider(encoding.mnemonic);
    suggestion.consider(kTypeMnemonic);
    const bool is_push = support::to_lower(mnemonic_).starts_with("push_");
    scanner_.fail(mnemonic_, fmt::format("unknown mnemonic {}{}", quote(mnemonic_),
                                         is_push ? "; PUSH takes any number of values of any type"
                                                 : suggestion.hint()));
  }

  void assemble(const Encoding& encoding) {
    if (encoding.opcode == Opcode::Push) return push();
    Instruction& instruction = start(encoding.opcode);
    switch (encoding.layout) {
      case Layout::Type: instruction.type = optional_type().value_or(kDefaultType); break;
      case Layout::TypeRegister: return type_and_register(instruction);
      case Layout::RegisterValue: return move(instruction);
      case Layout::Number: instruction.number = expect(Kind::Integer, "an integer").bits; break;
      case Layout::Address: return address(instruction);
      default: break;
    }
  }

  void type_and_register(Instruction& instruction) {
    const bool is_pop = instruction.opcode == Opcode::Pop;
    instruction.type = is_pop ? optional_type().value_or(kDefaultType) : required_type();
    if (!is_pop || next_is(Kind::Register)) instruction.register_number = required_register();
  }

  void address(Instruction& instruction) {
    if (next_is(Kind::Integer)) {
      instruction.number = take().bits;
    } else {
      use_label(expect(Kind::Label, "a label such as '.loop'"), std::nullopt);
    }
  }

  // The value keeps its own type, whichever is named.
  void move(Instruction& instruction) {
    const Type named = required_type();
    instruction.register_number = required_register();
    if (at_end() || next_is(Kind::Name) || next_is(Kind::String)) fail_expected("a value");
    const Operand& value = take();
    instruction.type = own_type(value);
    if (value.kind == Kind::Integer) {
      require_integer_type(named, value);
      if (named == Type::Usize || named == Type::Isize) instruction.type = named;
    }
    append_value(value, instruction.type);
  }

  // Each string is an instruction, and so is each run of other values.
  void push() {
    const std::optional<Type> named = optional_type();
    if (named == Type::Bytes) return push_raw_bytes();
    if (!named && at_end()) fail_expected("a value");
    const Type type = named ? *named : widest_type();
    while (!at_end()) {
      if (next_is(Kind::String)) {
        const Operand& text = take();
        start(Opcode::PushBytes);
        append(text, '\0' + text.content);
      } else {
        push_values(type);
      }
    }
  }

  void push_raw_bytes() {
    start(Opcode::PushBytes);
    while (!at_end()) append_value(expect(Kind::Integer, "a byte"), Type::U8);
  }

  void push_values(Type type) {
    const auto type_of = [&](const Operand& value) {
      return value.kind == Kind::Label || value.kind == Kind::Register ? own_type(value) : type;
    };
    Instruction& instruction = start(Opcode::Push);
    instruction.type = type_of(operands_[next_]);
    while (!at_end() && !next_is(Kind::String)) {
      if (next_is(Kind::Name)) fail_expected("a value");
      const Operand& value = take();
      if (!instruction.data.empty()) instruction.opcode = Opcode::PushList;
      if (size_of(type_of(value)) != size_of(instruction.type)) {
        scanner_.fail(value.text, fmt::format("{} is of type {}, so it cannot be in a list of {}",
                                              quote(value.text), name_of(type_of(value)),
                                              name_of(instruction.type)));
      }
      append_value(value, type_of(value));
    }
  }

  // The first of the widest.
  Type widest_type() const {
    const auto width = [](const Operand& value) { return size_of(own_type(value)); };
    return own_type(*std::ranges::max_element(operands_, {}, width));
  }

  void append_value(const Operand& value, Type type) {
    if (value.kind == Kind::Label) use_label(value, assembly_.code.back().data.size());
    append(value, to_big_endian(bits_of(value, type), size_of(type)));
  }

  uint64_t bits_of(const Operand& value, Type type) const {
    if (value.kind == Kind::Register) return register_named(value, scanner_);
    if (value.kind == Kind::Label || (value.kind == Kind::Bool && type == Type::Bool)) {
      return value.bits;
    }
    require_integer_type(type, value);
    if (value.kind == Kind::Bool || !fits(value.bits, value.is_negative(), type)) {
      scanner_.fail(value.text,
                    fmt::format("{} is not a value of type {}", quote(value.text), name_of(type)));
    }
    // At an unsigned type the real assembler reads '7' as 7, and refuses any other character.
    const bool is_digit = value.kind == Kind::Char && value.bits >= '0' && value.bits <= '9';
    return is_digit && !is_signed(type) ? value.bits - '0' : value.bits;
  }

  void require_integer_type(Type type, const Operand& value) const {
    if (is_scalar(type) && !is_float(type) && type != Type::Bool) return;
    scanner_.fail(value.text,
                  fmt::format("{} is not a value of type {}{}", quote(value.text), name_of(type),
                              is_float(type) ? "; give the bits of a float as u32 or u64" : ""));
  }

  // These three are about the last instruction.
  Instruction& start(Opcode opcode) {
    return assembly_.code.emplace_back(Instruction{.opcode = opcode, .line = line_});
  }

  void append(const Operand& value, std::string_view bytes) {
    std::string& data = assembly_.code.back().data;
    data += bytes;
    if (data.size() <= kMaxPushSize) return;
    scanner_.fail(value.text,
                  fmt::format("this is past the limit of {} bytes for one PUSH", kMaxPushSize));
  }

  void use_label(const Operand& label, std::optional<size_t> data_offset) {
    assembly_.label_uses.push_back({label.text, assembly_.code.size() - 1, data_offset});
  }

  std::optional<Type> optional_type() {
    return next_is(Kind::Name) ? std::optional(required_type()) : std::nullopt;
  }
  Type required_type() { return type_named(expect(Kind::Name, "a type"), scanner_); }
  uint8_t required_register() {
    return register_named(expect(Kind::Register, "a register such as '%a'"), scanner_);
  }

  bool at_end() const { return next_ == operands_.size(); }
  bool next_is(Kind kind) const { return !at_end() && operands_[next_].kind == kind; }
  const Operand& take() { return operands_[next_++]; }

  const Operand& expect(Kind kind, std::string_view what) {
    if (!next_is(kind)) fail_expected(what);
    return take();
  }

  [[noreturn]] void fail_expected(std::string_view what) const {
    if (at_end()) scanner_.fail_expected(what);
    const std::string_view found = operands_[next_].text;
    scanner_.fail(found, fmt::format("expected {}, found {}", what, quote(found)));
  }

  support::Scanner& scanner_;
  Assembly& assembly_;
  uint32_t line_;
  std::string_view mnemonic_;
  std::vector<Operand> operands_;
  size_t next_ = 0;
};

}  // namespace

void assemble_statement(support::Scanner& scanner, Assembly& assembly) {
  StatementAssembler(scanner, assembly).run();
}

}  // namespace aot::svm
