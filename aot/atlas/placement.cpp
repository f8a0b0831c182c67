#include "aot/atlas/placement.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>
#include <tuple>
#include <unordered_map>
#include <utility>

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
  for (const auto& [start, label_index, function_index] : order) {
    module.functions[function_index].end = end;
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

  std::set<std::string_view> claimed_labels;
  const auto fault_of = [&](const FunctionDeclaration& function) -> std::string {
    if (labels.contains(function.name)) {
      const bool is_first = claimed_labels.insert(function.name).second;
      return is_first ? "" : quote(function.name) + " is declared twice";
    }
    const auto other = labelled_starts.find(function.number);
    const bool is_taken = other != labelled_starts.end();
    if (!is_taken && function.number < module.code.size()) return "";
    return fmt::format("there is no label {}, and instruction {} {}{}", quote(function.name),
                       function.number,
                       is_taken ? "starts " + quote(other->second) : "is past the end of the code",
                       suggest_label(module, function.name));
  };

  std::vector<MisplacedFunction> misplaced;
  for (uint32_t index = 0; index < module.functions.size(); ++index) {
    std::string cause = fault_of(module.functions[index]);
    if (!cause.empty()) misplaced.push_back({index, std::move(cause)});
    if (misplaced.size() == support::Diagnostics::kMaxErrors) break;
  }
  return misplaced;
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

std::string suggest_label(const Module& module, std::string_view name) {
  support::Suggestion suggestion(name);
  for (const Label& label : module.labels) suggestion.consider(label.name);
  return suggestion.hint();
}

}  // namespace aot::atlas
