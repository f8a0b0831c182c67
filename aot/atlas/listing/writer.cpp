// Each constant and name is written in the plainest form that reads back as itself: raw or bare
// where that is safe, and in quotes with escapes otherwise.

#include "aot/atlas/listing/writer.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <optional>
#include <string_view>

#include "aot/atlas/listing/scanner.hpp"
#include "aot/support/unicode.hpp"

namespace aot::atlas {
namespace {

constexpr const char* kEndOfFunction = "(end of function)";

std::string with_escapes(std::string_view text) {
  std::string result = "\"";
  while (!text.empty()) {
    const support::CodePoint next = support::first_code_point(text);
    if (const size_t which = kEscapedChars.find(next.value); which != std::u32string_view::npos) {
      result += {'\\', kEscapeLetters[which]};
    } else {
      result += support::printable(text.substr(0, next.size));
    }
    text.remove_prefix(next.size);
  }
  return result + '"';
}

// Bare if it is identifiers joined by `.` or `::`.
std::string name_text(std::string_view name) {
  for (std::string_view rest = name;;) {
    const size_t joint = std::min(rest.find('.'), rest.find("::"));
    if (!is_c_identifier(rest.substr(0, joint))) return with_escapes(name);
    if (joint == std::string_view::npos) return std::string(name);
    rest.remove_prefix(joint + (rest[joint] == '.' ? 1 : 2));
  }
}

template <typename Items, typename Writer>
std::string comma_separated(const Items& items, Writer write) {
  std::string text;
  for (const auto& item : items) text += fmt::format("{}{}", text.empty() ? "" : ", ", write(item));
  return text;
}

std::string char_text(char32_t letter) {
  if (support::is_control(letter) || (letter != ' ' && support::is_blank(letter))) {
    return fmt::format("U+{:04X}", static_cast<uint32_t>(letter));
  }
  std::string text = "'";
  support::append_utf8(text, letter);
  return text + '\'';
}

std::string scalar_text(Kind kind, uint64_t bits) {
  switch (kind) {
    case Kind::Float32: return fmt::format("{}", std::bit_cast<float>(static_cast<uint32_t>(bits)));
    case Kind::Float64: return fmt::format("{}", std::bit_cast<double>(bits));
    case Kind::Bool: return bits != 0 ? "true" : "false";
    case Kind::Char: return char_text(static_cast<char32_t>(bits));
    case Kind::Function: return fmt::format("@{:04}", bits);
    default:
      return is_signed(kind) || kind == Kind::NegativeWhole
                 ? std::to_string(static_cast<int64_t>(bits))
                 : std::to_string(bits);
  }
}

std::string string_text(const std::string& text) {
  const bool can_be_raw = text.find('"') == std::string::npos && support::printable(text) == text;
  return can_be_raw ? fmt::format("string : \"{}\"", text) : "str : " + with_escapes(text);
}

std::string constant_text(const Constant& constant) {
  switch (constant.kind) {
    case Kind::Unit: return "()";
    case Kind::String: return string_text(constant.text);
    case Kind::Array: return '[' + comma_separated(constant.elements, constant_text) + ']';
    case Kind::Whole:
    case Kind::NegativeWhole: return scalar_text(constant.kind, constant.bits);
    default:
      return fmt::format("{} : {}", kind_name(constant.kind),
                         scalar_text(constant.kind, constant.bits));
  }
}

std::string declaration_text(std::string_view name, size_t number, std::string_view keyword,
                             std::optional<uint32_t> count) {
  return fmt::format("\t{} @{:04}{}\n", name_text(name), number,
                     count ? fmt::format(" {} {}", keyword, *count) : "");
}

// The last label at a position, which is the innermost if a function starts there too.
const Label* label_at(const Module& module, int64_t position) {
  const auto after =
      std::partition_point(module.labels.begin(), module.labels.end(),
                           [&](const Label& each) { return each.position <= position; });
  return after != module.labels.begin() && after[-1].position == position ? &after[-1] : nullptr;
}

// Long text is left out, or each of many instructions could repeat megabytes.
constexpr size_t kLongestRepeatedText = 60;

std::string bare_instruction_text(const Module& module, uint32_t index) {
  const Instruction instruction = module.code[index];
  const OpcodeInfo& opcode = instruction.info();
  switch (opcode.form) {
    case OperandForm::None:
    case OperandForm::Type: return mnemonic_of(instruction);
    case OperandForm::Jump: {
      const Label* label = label_at(module, jump_target(module, index));
      const bool is_named = label != nullptr && label->name.size() <= kLongestRepeatedText;
      return fmt::format("{} {}", opcode.mnemonic,
                         is_named ? name_text(label->name) : std::to_string(instruction.operand));
    }
    case OperandForm::Constant:
    case OperandForm::ExternName:
    case OperandForm::Function:
      return fmt::format("{} {}{:04}", opcode.mnemonic, sigil(opcode.form), instruction.operand);
    default:
      return fmt::format("{} {}{}", opcode.mnemonic, sigil(opcode.form), instruction.operand);
  }
}

std::string brief_name(const std::string& name) {
  return name.size() <= kLongestRepeatedText ? support::printable(name) : "";
}

std::string brief_constant(const Constant& constant) {
  if (constant.kind == Kind::Array) {
    return "a list of " + std::to_string(constant.elements.size());
  }
  return constant.text.size() <= kLongestRepeatedText ? constant_text(constant) : "a long string";
}

// What the operand stands for; empty if that is plain, or if it stands for nothing.
std::string operand_meaning(const Module& module, Instruction instruction) {
  const auto operand = static_cast<uint32_t>(instruction.operand);
  switch (instruction.info().form) {
    case OperandForm::Constant:
      return operand < module.constants.size() ? brief_constant(module.constants[operand]) : "";
    case OperandForm::ExternName: {
      const std::string* name = extern_name(module, instruction);
      return name != nullptr ? brief_name(*name) : "";
    }
    case OperandForm::Function: {
      const std::optional<uint32_t> callee = find_function(module, operand);
      return callee ? brief_name(module.functions[*callee].name) : "";
    }
    case OperandForm::Struct:
      return operand < module.structs.size() ? brief_name(module.structs[operand].name) : "";
    case OperandForm::CastTarget: {
      const std::optional<Kind> type = kind_with_code(operand);
      return type ? std::string(kind_name(*type)) : "";
    }
    default: return "";
  }
}

void append_code(std::string& text, const Module& module) {
  auto label = module.labels.begin();
  for (uint32_t index = 0; index <= module.code.size(); ++index) {
    for (; label != module.labels.end() && label->position == index; ++label) {
      text += name_text(label->name) + ":\n";
    }
    if (index < module.code.size()) text += '\t' + instruction_text(module, index) + '\n';
  }
}

}  // namespace

std::string write_listing(const Module& module) {
  std::string text =
      fmt::format("section .config\n\tUSE_STANDARD_LIB: {}\n", module.uses_standard_library);
  text += "\nsection .data\n";
  for (size_t index = 0; index < module.constants.size(); ++index) {
    text += fmt::format("\t{:04} = {}\n", index, constant_text(module.constants[index]));
  }
  text += "\nsection .structs\n";
  for (size_t index = 0; index < module.structs.size(); ++index) {
    const StructType& type = module.structs[index];
    text += declaration_text(type.name, index, "fields", type.field_count);
  }
  if (!module.externs.empty()) text += "\nsection .externs\n";
  for (const ForeignFunction& function : module.externs) {
    text +=
        fmt::format("\t{}({}) -> {}\n", function.name,
                    comma_separated(function.parameters, kind_name), kind_name(function.result));
  }
  text += "\nsection .functions\n";
  for (const FunctionDeclaration& function : module.functions) {
    text += declaration_text(function.name, function.number, "args", function.argument_count);
  }
  text += "\nsection .text\n";
  append_code(text, module);
  return text;
}

std::string instruction_text(const Module& module, uint32_t index) {
  if (index >= module.code.size()) return kEndOfFunction;
  const std::string text = bare_instruction_text(module, index);
  const std::string meaning = operand_meaning(module, module.code[index]);
  return meaning.empty() ? text : fmt::format("{:<18} // {}", text, meaning);
}

std::string step_text(const Module& module, const Step& step) {
  const bool is_implied = step.operation == Operation::ReturnUnit && step.operand == kImpliedReturn;
  return is_implied ? kEndOfFunction : instruction_text(module, step.instruction);
}

}  // namespace aot::atlas
