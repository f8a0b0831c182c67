// Atto's instruction set.
#pragma once

#include <cstdint>
#include <iterator>
#include <string_view>

namespace aot::atto {

// By their codes. Invalid stands for every higher word.
// clang-format off
enum class Opcode : uint8_t {
  Nop, Pop, Dup, Swap,
  Add, Sub, Mul, Div, Mod, Pow, Or, And, Xor, Not,
  Eq, Lt, Gt, Lte, Gte, Cmp,
  If, Jmp,
  PushConst, PushVar, SetVar, ValueVar, BoolValue,
  Concat, Print, ReadLine, DumpStack, ClearStack,
  Call, Return,
  Invalid,
};
// clang-format on

struct OpcodeInfo {
  std::string_view name;
  // With fewer values on the stack, the instruction fails. CALL and CLEARSTACK may pop more.
  uint8_t pops;
  uint8_t pushes;
  uint8_t words = 1;
};

inline constexpr OpcodeInfo kOpcodes[] = {
    {"NOP", 0, 0},    {"POP", 1, 0},      {"DUP", 1, 2},          {"SWAP", 2, 2},
    {"ADD", 2, 1},    {"SUB", 2, 1},      {"MUL", 2, 1},          {"DIV", 2, 1},
    {"MOD", 2, 1},    {"POW", 2, 1},      {"OR", 2, 1},           {"AND", 2, 1},
    {"XOR", 2, 1},    {"NOT", 1, 1},      {"EQ", 2, 1},           {"LT", 2, 1},
    {"GT", 2, 1},     {"LTE", 2, 1},      {"GTE", 2, 1},          {"CMP", 2, 1},
    {"IF", 1, 0},     {"JMP", 1, 0},      {"PUSHCONST", 0, 1, 2}, {"PUSHVAR", 0, 1, 2},
    {"SETVAR", 2, 0}, {"VALUEVAR", 1, 1}, {"BOOLVALUE", 1, 1},    {"CONCAT", 2, 1},
    {"PRINT", 1, 0},  {"READLINE", 0, 1}, {"DUMPSTACK", 0, 0},    {"CLEARSTACK", 0, 0},
    {"CALL", 2, 1},   {"RETURN", 1, 0},   {"INVALID", 0, 0},
};
static_assert(std::size(kOpcodes) == static_cast<size_t>(Opcode::Invalid) + 1);

constexpr const OpcodeInfo& info(Opcode opcode) {
  return kOpcodes[static_cast<size_t>(opcode)];
}

}  // namespace aot::atto
