// Checks each function in three steps, each relying on the one before: that blocks and edges are
// well formed, that every value is defined once, and then each instruction and its uses.
#include "codegen/ir/checker.hpp"

#include <fmt/core.h>

#include <span>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "codegen/graph/dominator_tree.hpp"
#include "codegen/ir/printer.hpp"
#include "codegen/ir/typing.hpp"

namespace codegen::ir {
namespace {

bool has_right_edge_count(Opcode terminator, size_t count) {
  switch (terminator) {
    case Opcode::Jump: return count == 1;
    case Opcode::Branch: return count == 2;
    case Opcode::Switch: return count >= 1;
    default: return count == 0;
  }
}

class FunctionChecker {
 public:
  FunctionChecker(const Module& module, FunctionId id)
      : module_(module),
        id_(id),
        function_(module.functions[id]),
        places_(function_.values.size()) {}

  void run() {
    for (const Block block : function_.blocks.ids()) check_targets(block);
    const graph::DominatorTree dominators(function_.control_flow());
    dominators_ = &dominators;
    for (const Block block : dominators.reverse_postorder()) record_definitions(block);
    here_ = {kEntryBlock};
    require(types_of(function_[kEntryBlock].parameters) == function_.signature.parameters,
            "the parameters differ from the signature");
    for (const Block block : dominators.reverse_postorder()) check_block(block);
  }

 private:
  struct Place {
    Block block;
    uint32_t position = 0;  // Parameters are at 0, and instructions count from 1.
  };

  void require(bool holds, std::string_view problem) const {
    if (holds) return;
    std::string place = fmt::format("b{}", here_.block.index());
    if (here_.position != 0) {
      const Value value = function_[here_.block].instructions[here_.position - 1];
      place +=
          fmt::format(", instruction {} ({})", here_.position, info(function_[value].opcode).name);
    }
    throw std::logic_error(fmt::format("invalid IR in {}, {}: {}\n{}", function_.name, place,
                                       problem, print(module_, id_)));
  }

  std::vector<Type> types_of(std::span<const Value> values) const {
    std::vector<Type> types;
    types.reserve(values.size());
    for (const Value value : values) types.push_back(function_[value].type);
    return types;
  }

  void check_targets(Block block) {
    here_ = {block};
    for (const Edge& edge : function_[block].successors) {
      require(function_.blocks.contains(edge.target), "an edge leads to no block");
      require(edge.target != kEntryBlock, "an edge enters the entry block");
    }
  }

  void record_definitions(Block block) {
    here_ = {block};
    const auto record = [&](Value value) {
      require(!places_[value].block, "a value is defined twice");
      require(!function_[value].is_floating(), "a constant or address is in a block");
      require((function_[value].opcode == Opcode::Parameter) == (here_.position == 0),
              "parameters and instructions are mixed");
      places_[value] = here_;
    };
    for (const Value parameter : function_[block].parameters) record(parameter);
    for (const Value value : function_[block].instructions) {
      ++here_.position;
      record(value);
    }
  }

  void check_block(Block block) {
    const BasicBlock& body = function_[block];
    here_ = {block};
    require(!body.instructions.empty(), "the block is empty");
    for (const Value value : body.instructions) {
      ++here_.position;
      require(has_trait(function_[value].opcode, kTerminator) == (value == body.terminator()),
              "a block must end at its only terminator");
      check_instruction(function_[value]);
    }
    require(has_right_edge_count(function_[body.terminator()].opcode, body.successors.size()),
            "wrong number of edges");
    for (const Edge& edge : body.successors) {
      for (const Value argument : edge.arguments) check_use(argument);
      require(types_of(edge.arguments) == types_of(function_[edge.target].parameters),
              "an edge's arguments differ from its target's parameters");
    }
  }

  void check_use(Value value) const {
    require(function_.values.contains(value), "an operand is missing");
    if (function_[value].is_floating()) return check_floating(function_[value]);
    const Place definition = places_[value];
    require(static_cast<bool>(definition.block), "an operand is not defined");
    require(definition.block == here_.block ? definition.position < here_.position
                                            : dominators_->dominates(definition.block, here_.block),
            "an operand's definition does not dominate its use");
  }

  void check_floating(const Instruction& floating) const {
    const int64_t bits = floating.immediate;
    require(is_well_typed(function_, floating), "a constant or address has a wrong type");
    if (floating.opcode == Opcode::Address) {
      require(module_.data.contains(floating.data()), "an address names no data");
    }
    require(floating.type != Type::Ref || bits == 0, "a Ref constant is not null");
    require(floating.type != Type::F32 || bits == extend(bits, Width::U32),
            "an F32 constant is not zero-extended");
  }

  void check_instruction(const Instruction& instruction) const {
    const std::span<const Value> operands = instruction.operands;
    for (const Value operand : operands) check_use(operand);
    require(is_well_typed(function_, instruction), "wrong operands or result type");
    require(!instruction.location || module_.locations.contains(instruction.location),
            "the location does not exist");
    switch (instruction.opcode) {
      case Opcode::Store:
        require(!region_of(instruction).is_immutable, "a store writes an immutable region");
        break;
      case Opcode::Load:
      case Opcode::Initialize: region_of(instruction); break;
      case Opcode::Call: check_call(instruction); break;
      case Opcode::Result: check_result(instruction); break;
      case Opcode::Guard:
        check_call(instruction);
        require(module_.functions[instruction.callee()].effects.never_returns,
                "a guard's function may return");
        break;
      case Opcode::Return:
        require(types_of(operands) == function_.signature.results,
                "the results differ from the signature");
        break;
      default: break;
    }
  }

  const RegionInfo& region_of(const Instruction& access) const {
    require(module_.regions.contains(access.region()), "the region does not exist");
    return module_.regions[access.region()];
  }

  void check_call(const Instruction& call) const {
    require(module_.functions.contains(call.callee()), "the callee does not exist");
    const Function& callee = module_.functions[call.callee()];
    require(callee.has_body() || callee.linkage == Linkage::External, "the callee was deleted");
    require(types_of(call.arguments()) == callee.signature.parameters,
            "the arguments differ from the callee's signature");
  }

  void check_result(const Instruction& result) const {
    const Value call = result.operands[0];
    require(function_[call].opcode == Opcode::Call && here_.position > 1,
            "a result does not follow its call");
    const Value previous = function_[here_.block].instructions[here_.position - 2];
    const bool follows_sibling = function_[previous].opcode == Opcode::Result &&
                                 function_[previous].operands == result.operands;
    require(previous == call || follows_sibling, "a result does not follow its call");
    const auto& types = module_.functions[function_[call].callee()].signature.results;
    const auto index = static_cast<size_t>(result.immediate);
    require(index < types.size() && types[index] == result.type,
            "a result differs from the callee's signature");
  }

  const Module& module_;
  FunctionId id_;
  const Function& function_;
  const graph::DominatorTree* dominators_ = nullptr;
  IdVector<Value, Place> places_;
  Place here_;
};

}  // namespace

void check(const Module& module) {
  for (const FunctionId id : module.functions.ids()) {
    const Function& function = module.functions[id];
    const bool is_external = function.linkage == Linkage::External;
    const auto fail = [&](std::string_view problem) {
      throw std::logic_error(fmt::format("invalid IR in {}: {}", function.name, problem));
    };
    if (function.signature.results.size() > (is_external ? kMaxExternalResults : kMaxResults)) {
      fail("too many results");
    }
    if (is_external && function.has_body()) fail("an external function has blocks");
    if (function.has_body()) FunctionChecker(module, id).run();
  }
}

}  // namespace codegen::ir
