#include "aot/atlas/module.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "aot/support/diagnostics.hpp"

namespace aot::atlas {

using support::quote;

std::optional<uint32_t> find_function(const Module& module, uint64_t number) {
  const auto found = std::partition_point(module.functions.begin(), module.functions.end(),
                                          [&](const auto& each) { return each.number < number; });
  if (found == module.functions.end() || found->number != number) return std::nullopt;
  return static_cast<uint32_t>(found - module.functions.begin());
}

std::optional<uint32_t> find_entry(const Module& module) {
  for (uint32_t index = 0; index < module.functions.size(); ++index) {
    if (module.functions[index].name == kEntryName) return index;
  }
  return std::nullopt;
}

bool is_bare(const Module& module) {
  return module.labels.empty() &&
         std::none_of(module.functions.begin(), module.functions.end(),
                      [](const auto& function) { return function.argument_count.has_value(); });
}

const std::string* extern_name(const Module& module, Instruction call) {
  const auto index = static_cast<size_t>(call.operand);
  if (index >= module.constants.size() || module.constants[index].kind != Kind::String) {
    return nullptr;
  }
  return &module.constants[index].text;
}

std::string mnemonic_of(Instruction instruction) {
  const OpcodeInfo& opcode = instruction.info();
  if (opcode.form != OperandForm::Type) return std::string(opcode.mnemonic);
  return fmt::format("{}.{}", opcode.mnemonic,
                     type_suffix(kind_with_code(instruction.operand).value()));
}

std::string describe_instruction(const Module& module, uint32_t index) {
  const Instruction instruction = module.code[index];
  if (instruction.info().form == OperandForm::ExternName) {
    if (const std::string* name = extern_name(module, instruction)) return quote(*name);
  } else if (instruction.info().form == OperandForm::Function) {
    const std::optional<uint32_t> callee = find_function(module, instruction.operand);
    if (callee) return quote(module.functions[*callee].name);
  }
  return mnemonic_of(instruction);
}

bool is_c_identifier(std::string_view name) {
  const auto is_digit = [](char letter) { return letter >= '0' && letter <= '9'; };
  const auto is_letter = [&](char letter) {
    return (letter >= 'a' && letter <= 'z') || (letter >= 'A' && letter <= 'Z') || letter == '_' ||
           is_digit(letter);
  };
  return !name.empty() && !is_digit(name.front()) &&
         std::all_of(name.begin(), name.end(), is_letter);
}

}  // namespace aot::atlas
