#include "codegen/opt/counts/preparation.hpp"

#include <algorithm>
#include <iterator>
#include <map>
#include <utility>
#include <vector>

#include "codegen/opt/analysis/aliasing.hpp"
#include "codegen/opt/counts/ownership.hpp"

namespace codegen::opt {
namespace {

using ir::Block;
using ir::Opcode;
using ir::Value;

void copy_on_entry(ir::Function& function, Block block, const IdVector<Value, bool>& is_wanted,
                   StandIns& stand_ins) {
  std::map<Value, Value> copies;
  function.for_each_use(block, [&](Value used) {
    if (is_wanted[used]) copies.try_emplace(used);
  });
  const std::vector<Value> body = std::exchange(function[block].instructions, {});
  ir::Builder builder(function, block);
  builder.set_location(function[body.front()].location);
  for (auto& [original, copy] : copies) copy = stand_ins.append(builder, original);
  const std::vector<Value> prologue = std::exchange(function[block].instructions, body);
  function.for_each_use(block, [&](Value& used) {
    if (is_wanted[used]) used = copies[used];
  });
  std::vector<Value>& instructions = function[block].instructions;
  instructions.insert(instructions.begin(), prologue.begin(), prologue.end());
}

}  // namespace

Value StandIns::append(ir::Builder& builder, Value original) {
  const Value copy = builder.select(builder.integer(1), original, original);
  originals_.replace(copy, original);
  return copy;
}

void name_every_ref_result(const ir::Module& module, ir::Function& function) {
  ir::Replacements repeats;
  for (const Block block : function.blocks.ids()) {
    ir::Builder builder(function, block);
    std::vector<Value> results;
    for (const Value value : std::exchange(function[block].instructions, {})) {
      const Opcode opcode = function[value].opcode;
      function[block].instructions.push_back(value);
      if (opcode == Opcode::Result && function[value].type == ir::Type::Ref) {
        repeats.replace(value, results[function[value].immediate]);
      }
      if (opcode != Opcode::Call) continue;
      results.clear();
      builder.set_location(function[value].location);
      for (const ir::Type type : module.functions[function[value].callee()].signature.results) {
        const ir::Instruction result{.opcode = Opcode::Result,
                                     .type = type,
                                     .immediate = std::ssize(results),
                                     .operands = {value}};
        results.push_back(type == ir::Type::Ref ? builder.append(result) : Value());
      }
    }
  }
  repeats.apply(function);
}

void split_live_ranges(ir::Function& function, const ModuleEffects& effects, StandIns& stand_ins) {
  const auto may_drop_ref = [&](Value value) {
    const ir::Instruction& instruction = function[value];
    if (instruction.opcode == Opcode::Call) return !effects.of(instruction.callee()).writes.empty();
    return instruction.opcode == Opcode::Store &&
           accessed_type(function, instruction) == ir::Type::Ref;
  };
  IdVector<Value, bool> may_be_borrowed(function.values.size());
  for (const Block block : function.blocks.ids()) {
    const std::vector<Value> instructions = function[block].instructions;
    if (std::ranges::any_of(instructions, may_drop_ref)) {
      copy_on_entry(function, block, may_be_borrowed, stand_ins);
    }
    for (const Value value : instructions) {
      may_be_borrowed[value] = copies_ref(function[value]);
    }
    for (const Value value : function[block].parameters) {
      may_be_borrowed[value] = block != ir::kEntryBlock && function[value].type == ir::Type::Ref;
    }
  }
}

}  // namespace codegen::opt
