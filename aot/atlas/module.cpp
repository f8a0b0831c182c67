#include "aot/atlas/module.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>
#include <tuple>
#include <unordered_map>

#include "aot/support/diagnostics.hpp"
#include "aot/support/spelling.hpp"

namespace aot::atlas {

using support::quote;

void place_functions(Module& module) {
  std::stable_sort(module.functions.begin(), module.functions.end(),
                   [](const auto& left, const auto& right) { return left.number < right.number; });
  std::unordered_map<std::string_view, size_t> label_indexes;
  for (const Label& label : module.labels) label_indexes.emplace(label.name, label_indexes.size());

  // Of functions that start together, the last label's has the code and the others are empty.
  const auto code_size = static_cast<uint32_t>(module.code.size());
  std::vector<std::tuple<uint32_t, size_t, size_t>> order;
  for (FunctionDeclaration& function : module.functions) {
    const auto label = label_indexes.find(function.name);
    const bool has_label = label != label_indexes.end();
    function.start =
        has_label ? module.labels[label->second].position : std::min(function.number, code_size);
    order.emplace_back(function.start, has_label ? label->second : SIZE_MAX, order.size());
  }
  std::sort(order.rbegin(), order.rend());
  uint32_t end = code_size;
  for (const auto& [start, rank, index] : order) {
    module.functions[index].end = end;
    end = start;
  }
}

std::vector<MisplacedFunction> find_misplaced_functions(const Module& module) {
  std::set<std::string_view> labels;
  for (const Label& label : module.labels) labels.insert(label.name);
  std::map<uint32_t, std::string_view> labelled_starts;
  for (const FunctionDeclaration& function : module.functions) {
    if (labels.contains(function.name)) labelled_starts.emplace(function.start, function.name);
  }

  std::vector<MisplacedFunction> misplaced;
  std::set<std::string_view> seen;
  for (uint32_t index = 0;
       index < module.functions.size() && misplaced.size() < support::Diagnostics::kMaxErrors;
       ++index) {
    const auto& [name, number, argument_count, start, end] = module.functions[index];
    const auto other = labelled_starts.find(number);
    if (labels.contains(name)) {
      if (!seen.insert(name).second)
        misplaced.push_back({index, quote(name) + " is declared twice"});
    } else if (other != labelled_starts.end() || number >= module.code.size()) {
      support::Suggestion suggestion(name);
      for (const Label& label : module.labels) suggestion.consider(label.name);
      const std::string clash = other != labelled_starts.end() ? "starts " + quote(other->second)
                                                               : "is past the end of the code";
      misplaced.push_back({index, fmt::format("there is no label {}, and instruction {} {}{}",
                                              quote(name), number, clash, suggestion.hint())});
    }
  }
  return misplaced;
}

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

std::vector<uint32_t> unused_function_numbers(const Module& module, size_t count) {
  std::set<uint64_t> used;
  for (const FunctionDeclaration& function : module.functions) used.insert(function.number);
  for (const Instruction& instruction : module.code) {
    if (instruction.info().form == OperandForm::Function) used.insert(instruction.operand);
  }
  for (const Constant& constant : module.constants) {
    for_each_function(constant, [&](const Constant& function) { used.insert(function.bits); });
  }
  std::vector<uint32_t> numbers;
  for (uint32_t number = 0; numbers.size() < count; ++number) {
    if (!used.contains(number)) numbers.push_back(number);
  }
  return numbers;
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
