// The front end says which values keep a tag. The rest is read from the optimised IR: every guard
// and allocation in a block that lies in a loop.

#include "aot/driver/explanation.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>
#include <string_view>
#include <utility>

#include "aot/support/unicode.hpp"
#include "codegen/graph/loop_forest.hpp"

namespace aot::driver {
namespace {

namespace ir = codegen::ir;
using support::Remark;

// A guard is named after the trap that it calls.
constexpr std::pair<std::string_view, std::string_view> kCheckNames[] = {
    {"atlas_trap_index", "a bounds check"},
    {"atlas_trap_operand", "a null or kind check"},
    {"atlas_trap_division_by_zero", "a check for a zero divisor"},
    {"atlas_trap_overflow", "a check for overflow in a division"},
    {"atlas_trap_cast", "a check of a cast"},
    {"atlas_trap_array_length", "a check of an array's length"},
    {"atlas_trap_argument_count", "a check of an argument count"},
    {"atlas_trap_stack_overflow", "a check of the depth of recursion"},
};

// Empty for an instruction that is neither a check nor an allocation.
std::string_view cost_of(const ir::Instruction& instruction, const ir::Module& module) {
  constexpr std::string_view kAllocation = "an allocation";
  if (instruction.opcode == ir::Opcode::Allocate) return kAllocation;
  if (instruction.opcode != ir::Opcode::Guard && instruction.opcode != ir::Opcode::Call) return {};
  const ir::Function& callee = module.functions[instruction.callee()];
  if (instruction.opcode == ir::Opcode::Call) {
    const bool returns_object = std::ranges::count(callee.signature.results, ir::Type::Ref) != 0;
    return returns_object && callee.linkage == ir::Linkage::External ? kAllocation : "";
  }
  for (const auto& [trap, name] : kCheckNames) {
    if (trap == callee.name) return name;
  }
  return "a check";
}

Remark loop_remark(std::string_view cost, const ir::Location& location, const ir::Module& module) {
  const auto name_at = [&](const ir::Location& at) -> const std::string& {
    return module.source_functions[at.function].name;
  };
  Remark remark{name_at(location), location.line, location.instruction,
                fmt::format("{} stays in a loop", cost)};
  const ir::Location* outermost = &location;
  while (outermost->inlined_at) outermost = &module.locations[outermost->inlined_at];
  if (outermost->function != location.function) {
    remark.text += fmt::format(", once inlined into {}", name_at(*outermost));
  }
  return remark;
}

// Cold blocks are left out: they hold the checked copy of a loop, which runs only before a trap.
void add_loop_remarks(const ir::Function& function, const ir::Module& module, Remarks& remarks) {
  const codegen::graph::Digraph control_flow = function.control_flow();
  const codegen::graph::LoopForest loops(control_flow, codegen::graph::DominatorTree(control_flow));
  for (const ir::Block block : loops.order()) {
    if (loops.depth(block) == 0 || function[block].is_cold) continue;
    for (const ir::Value value : function[block].instructions) {
      const ir::Instruction& instruction = function[value];
      const std::string_view cost = cost_of(instruction, module);
      if (cost.empty() || !instruction.location) continue;
      remarks.push_back(loop_remark(cost, module.locations[instruction.location], module));
    }
  }
}

std::string format_remark(const Remark& remark, const std::string& file) {
  const std::string place = remark.line != 0
                                ? fmt::format("{}:{}", file, remark.line)
                                : fmt::format("{}: instruction {}", file, remark.instruction);
  return support::printable(fmt::format("{}: in {}: {}", place, remark.function, remark.text));
}

}  // namespace

std::string explain(Remarks tags, const ir::Module& module) {
  Remarks remarks = std::move(tags);
  for (const ir::Function& function : module.functions) {
    if (function.has_body()) add_loop_remarks(function, module, remarks);
  }
  if (remarks.empty()) return "No value keeps a tag, and no allocation or check stays in a loop.\n";

  std::set<std::pair<uint32_t, std::string>> lines;
  for (const Remark& remark : remarks) {
    lines.emplace(remark.instruction, format_remark(remark, module.source_name));
  }
  std::string text;
  for (const auto& [instruction, line] : lines) text += line + '\n';
  return text;
}

}  // namespace aot::driver
