#include "aot/svm/opcodes.hpp"

#include <algorithm>
#include <bit>

#include "aot/support/unicode.hpp"

namespace aot::svm {
namespace {

template <Type... kTypes>
constexpr TypeSet kSetOf = ((1 << static_cast<uint8_t>(kTypes)) | ...);

constexpr TypeSet kIntegers = kSetOf<Type::U8, Type::I8, Type::U16, Type::I16, Type::U32, Type::I32,
                                     Type::U64, Type::I64, Type::Usize>;
constexpr TypeSet kNumbers = kIntegers | kSetOf<Type::F32, Type::F64>;
constexpr TypeSet kLogical = kIntegers | kSetOf<Type::Bool>;
constexpr TypeSet kShiftable = kIntegers | kSetOf<Type::Isize>;
constexpr TypeSet kCounters = kNumbers | kSetOf<Type::Isize>;
constexpr TypeSet kScalars = kCounters | kSetOf<Type::Bool>;
constexpr TypeSet kAnyType = kScalars | kSetOf<Type::Str, Type::Bytes>;

// In the order of Opcode, and of the size of the count.
constexpr Encoding kEncodings[] = {
    {0x00, Opcode::Nop, "NOP"},
    {0x01, Opcode::Halt, "HALT"},
    {0x02, Opcode::Move, "MOV", Layout::RegisterValue},
    {0x03, Opcode::Register, "REG", Layout::TypeRegister, kScalars},
    {0x04, Opcode::ProgramCounter, "PC"},
    {0x05, Opcode::StackPointer, "SP"},
    {0x06, Opcode::MoveStackPointer, "MSP", Layout::Number},
    {0x07, Opcode::Push, "PUSH", Layout::Value},
    {0x08, Opcode::PushList, "PUSH", Layout::List, kAnyType, 1},
    {0x09, Opcode::PushList, "PUSH", Layout::List, kAnyType, 2},
    {0x10, Opcode::PushList, "PUSH", Layout::List, kAnyType, 4},
    {0x11, Opcode::PushList, "PUSH", Layout::List, kAnyType, 8},
    {0x38, Opcode::PushBytes, "PUSH", Layout::Bytes, kAnyType, 1},
    {0x39, Opcode::PushBytes, "PUSH", Layout::Bytes, kAnyType, 2},
    {0x40, Opcode::PushBytes, "PUSH", Layout::Bytes, kAnyType, 4},
    {0x41, Opcode::PushBytes, "PUSH", Layout::Bytes, kAnyType, 8},
    {0x12, Opcode::Pop, "POP", Layout::TypeRegister},
    {0x13, Opcode::Copy, "COPY", Layout::Type},
    {0x14, Opcode::Increment, "INC", Layout::Type, kCounters},
    {0x15, Opcode::Decrement, "DEC", Layout::Type, kCounters},
    {0x16, Opcode::Add, "ADD", Layout::Type, kNumbers},
    {0x17, Opcode::Subtract, "SUB", Layout::Type, kNumbers},
    {0x18, Opcode::Multiply, "MUL", Layout::Type, kNumbers},
    {0x19, Opcode::Divide, "DIV", Layout::Type, kNumbers},
    {0x1A, Opcode::Modulo, "MOD", Layout::Type, kNumbers},
    {0x1B, Opcode::Negate, "NEG", Layout::Type, kNumbers},
    {0x1C, Opcode::Power, "POW", Layout::Type, kNumbers},
    {0x1D, Opcode::And, "AND", Layout::Type, kLogical},
    {0x1E, Opcode::Or, "OR", Layout::Type, kLogical},
    {0x1F, Opcode::Xor, "XOR", Layout::Type, kLogical},
    {0x20, Opcode::Not, "NOT", Layout::Type, kLogical},
    {0x21, Opcode::ShiftLeft, "SHL", Layout::Type, kShiftable},
    {0x22, Opcode::ShiftRight, "SHR", Layout::Type, kShiftable},
    {0x23, Opcode::Equal, "EQ", Layout::Type, kNumbers},
    {0x24, Opcode::NotEqual, "NEQ", Layout::Type},
    {0x25, Opcode::Greater, "GT", Layout::Type, kNumbers},
    {0x26, Opcode::GreaterOrEqual, "GTE", Layout::Type, kNumbers},
    {0x27, Opcode::Less, "LT", Layout::Type, kNumbers},
    {0x28, Opcode::LessOrEqual, "LTE", Layout::Type, kNumbers},
    {0x29, Opcode::Jump, "JMP", Layout::Address},
    {0x30, Opcode::JumpIfZero, "JZ", Layout::Address},
    {0x31, Opcode::JumpIfNotZero, "JNZ", Layout::Address},
    {0x32, Opcode::Goto, "GOTO"},
    {0x33, Opcode::GotoIfZero, "GZ"},
    {0x34, Opcode::GotoIfNotZero, "GNZ"},
    {0x35, Opcode::External, "EXT", Layout::Number},
    {0x36, Opcode::Call, "CALL", Layout::Address},
    {0x37, Opcode::Return, "RET"},
};
static_assert(std::ranges::is_sorted(kEncodings, {}, &Encoding::opcode));

template <typename Predicate>
const Encoding* find_row(Predicate matches) {
  const Encoding* row = std::ranges::find_if(kEncodings, matches);
  return row == std::end(kEncodings) ? nullptr : row;
}

}  // namespace

std::span<const Encoding> encodings() {
  return kEncodings;
}

const Encoding& encoding_of(Opcode opcode, uint64_t count) {
  const Encoding* row = std::ranges::lower_bound(kEncodings, opcode, {}, &Encoding::opcode);
  const auto count_bits = static_cast<unsigned>(std::bit_width(count));
  while (count_bits > 8U * row->count_size) ++row;
  return *row;
}

const Encoding* find_encoding(uint8_t byte) {
  return find_row([&](const Encoding& row) { return row.byte == byte; });
}

const Encoding* find_mnemonic(std::string_view mnemonic) {
  return find_row(
      [&](const Encoding& row) { return support::equal_ignoring_case(row.mnemonic, mnemonic); });
}

}  // namespace aot::svm
