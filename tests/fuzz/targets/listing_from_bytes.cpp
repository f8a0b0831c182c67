// Unlike the generator, this knows nothing of types or of structured control flow. It only keeps
// operands in range, and loads slots where the stack would underflow in a straight line.
#include "tests/fuzz/targets/listing_from_bytes.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>

#include "aot/atlas/builtins.hpp"
#include "aot/atlas/opcodes.hpp"

namespace fuzz {
namespace {

using namespace aot::atlas;

// clang-format off
constexpr std::array kPoolValues = {
    "0", "1", "2", "3", "7", "-1", "255", "9007199254740993", "18446744073709551615",
    "-9223372036854775808", "0.5", "-0", "float32 : 1.5", "int8 : -128", "uint16 : 65535",
    "int64 : 4", "uint64 : 5", "true", "false", "'a'", "'é'", "()", "\"12\"", "\"\"", "\"aß b\"",
    "[1, 2, 3]", "[[0.5], [\"x\", ()]]", "function : @0001", "function : @0002", "function : @0003"};
// clang-format on
constexpr uint32_t kSlotCount = 6;
constexpr uint32_t kStructCount = 3;
constexpr uint32_t kFieldCount = 3;
constexpr uint32_t kFunctionCount = 4;  // `main`, then functions of 1, 2 and 1 arguments.
constexpr uint32_t kLabelCount = 8;
constexpr uint32_t kCountLimit = 3;  // Of the operands that count something.

constexpr uint32_t argument_count(uint32_t function) {
  return function == 3 ? 1 : function;
}

bool is_repeatable(Builtin builtin) {
  return builtin < Builtin::ReadFile && builtin != Builtin::Random;
}

class CodeWriter {
 public:
  std::string write(std::string_view bytes) {
    begin_function();
    const std::span<const OpcodeInfo> opcodes = all_opcodes();
    for (; bytes.size() >= 2; bytes.remove_prefix(2)) {
      const auto choice = static_cast<uint8_t>(bytes[0]);
      const auto operand = static_cast<uint8_t>(bytes[1]);
      if (choice < opcodes.size()) {
        write_instruction(opcodes[choice], operand);
      } else {
        write_common(choice, operand);
      }
    }
    while (function_ + 1 < kFunctionCount) next_function();
    end_function();
    return std::move(code_);
  }

 private:
  // The spare byte values go to what programs need most.
  void write_common(uint8_t choice, uint8_t operand) {
    static constexpr std::array kFrequent = {"LOAD_CONST", "LOAD_CONST",  "STORE_VAR", "STORE_VAR",
                                             "LOAD_VAR",   "EXTERN_CALL", "JMP_Z"};
    if (choice == UINT8_MAX && function_ + 1 < kFunctionCount) return next_function();
    const size_t index = choice % (kFrequent.size() + 1);
    if (index == kFrequent.size()) return place_label(operand % kLabelCount);
    write_instruction(*find_mnemonic(kFrequent[index]), operand);
  }

  void begin_function() {
    code_ += function_ == 0 ? "main:\n" : fmt::format("f{}:\n", function_);
    code_ += "NOOP\n";
    is_placed_ = {};
    height_ = 0;
  }

  void end_function() {
    for (uint32_t label = 0; label < kLabelCount; ++label) place_label(label);
    code_ += "RETURN\n";
  }

  void next_function() {
    end_function();
    ++function_;
    begin_function();
  }

  void place_label(uint32_t label) {
    if (std::exchange(is_placed_[label], true)) return;
    code_ += fmt::format("l{}_{}:\n", function_, label);
    height_ = 0;
  }

  static Kind pick_type(KindSet types, uint8_t operand) {
    auto type = types.begin();
    for (int skipped = operand % types.size(); skipped > 0; --skipped) ++type;
    return *type;
  }

  void write_instruction(const OpcodeInfo& opcode, uint8_t operand) {
    std::string text(opcode.mnemonic);
    Kind type = opcode.type;
    uint32_t pops = 0;
    switch (opcode.form) {
      case OperandForm::None: break;
      case OperandForm::Constant: text += fmt::format(" &{}", operand % kPoolValues.size()); break;
      case OperandForm::Slot: text += fmt::format(" @{}", operand % kSlotCount); break;
      case OperandForm::Struct: text += fmt::format(" #{}", operand % kStructCount); break;
      case OperandForm::Field: text += fmt::format(" #{}", operand % kFieldCount); break;
      case OperandForm::Jump:
        text += fmt::format(" l{}_{}", function_, operand % kLabelCount);
        break;
      case OperandForm::CastTarget:
        type = pick_type(kCastTargets, operand);
        text += fmt::format(" #{}", kind_code(type));
        break;
      case OperandForm::Type:
        type = pick_type(opcode.types, operand);
        text += fmt::format(".{}", type_suffix(type));
        break;
      case OperandForm::Count:
        text += fmt::format(" #{}", operand % kCountLimit);
        if (opcode.operation == Operation::CallIndirect) pops = operand % kCountLimit + 1;
        break;
      case OperandForm::Function: {
        const uint32_t callee = 1 + operand % (kFunctionCount - 1);
        text += fmt::format(" @{}", callee);
        pops = argument_count(callee);
        break;
      }
      case OperandForm::ExternName: {
        size_t row = operand % all_builtins().size();
        if (!is_repeatable(all_builtins()[row].builtin)) {
          row = static_cast<size_t>(Builtin::Println);
        }
        text += fmt::format(" &{}", kPoolValues.size() + row);
        pops = all_builtins()[row].signature.arity;
      }
    }
    pops = std::max<uint32_t>(pops, signature_of(opcode.operation, type).arity);
    for (uint32_t slot = operand; height_ < pops; ++height_, slot /= kSlotCount) {
      code_ += fmt::format("LOAD_VAR @{}\n", slot % kSlotCount);
    }
    code_ += text + '\n';
    height_ += push_count(opcode.operation) - pops;
  }

  std::string code_;
  uint32_t function_ = 0;
  uint32_t height_ = 0;
  std::array<bool, kLabelCount> is_placed_{};
};

}  // namespace

std::string listing_from_bytes(std::string_view bytes) {
  std::string listing = "section .data\n";
  size_t index = 0;
  for (const char* value : kPoolValues) listing += fmt::format("{} = {}\n", index++, value);
  for (const BuiltinInfo& builtin : all_builtins()) {
    listing += fmt::format("{} = \"{}\"\n", index++, builtin.name);
  }
  listing += "section .structs\nA @0\nB @1\nPair @2 fields 2\nsection .functions\n";
  for (uint32_t function = 1; function < kFunctionCount; ++function) {
    listing += fmt::format("f{0} @{0} args {1}\n", function, argument_count(function));
  }
  return listing + "section .text\n" + CodeWriter().write(bytes);
}

}  // namespace fuzz
