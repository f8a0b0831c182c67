// Instruction selection walks the function backwards, so that it meets every use of a value before
// the definition. An instruction without effects is selected only if some user did not fold it.
// Calls and control are selected here, and the rest by ArithmeticSelector and MemorySelector.
#include "codegen/x64/selection/selection.hpp"

#include <algorithm>
#include <span>
#include <vector>

#include "codegen/x64/machine/calling_convention.hpp"
#include "codegen/x64/selection/arithmetic_selector.hpp"
#include "codegen/x64/selection/block_writer.hpp"
#include "codegen/x64/selection/condition_matcher.hpp"
#include "codegen/x64/selection/control_flow.hpp"
#include "codegen/x64/selection/lowering.hpp"
#include "codegen/x64/selection/memory_selector.hpp"
#include "codegen/x64/selection/operand_matcher.hpp"

namespace codegen::x64 {
namespace {

using ir::Opcode;
using ir::Type;
using ir::Value;

class Selector {
 public:
  Selector(const ir::Module& module, const ir::Function& function, const HeapInterface& heap,
           const ClobberTable& clobbers, MachineFunction& machine)
      : module_(module),
        function_(function),
        clobbers_(clobbers),
        machine_(machine),
        sources_(build_control_flow(function, machine)),
        operands_(function, sources_, machine),
        memory_(function, heap, operands_, out_) {}

  void run() {
    for (size_t index = machine_.blocks.size(); index-- > 0;) select_block(Block(index));
  }

 private:
  void select_block(Block id) {
    const ir::BasicBlock& source = function_[sources_[id]];
    const std::span<const Value> values = source.instructions;
    for (size_t index = values.size(); index-- > 0;) {
      const Value value = values[index];
      const ir::Instruction& instruction = function_[value];
      const bool is_optional =
          ir::has_trait(instruction.opcode, ir::kPure) || instruction.opcode == Opcode::Load;
      if (is_optional && !operands_.is_demanded(value)) continue;
      operands_.move_to(value);
      out_.move_to(value, instruction.location);
      select(instruction, source, values.subspan(index + 1));
    }
    MachineBlock& block = machine_.blocks[id];
    if (id == ir::kEntryBlock) {
      select_entry(source.parameters);
    } else {
      for (const Value parameter : source.parameters) {
        if (operands_.is_used(parameter)) block.parameters.push_back(operands_.define(parameter));
      }
    }
    block.instructions = out_.take();
  }

  // `following` is the rest of the block.
  void select(const ir::Instruction& source, const ir::BasicBlock& block,
              std::span<const Value> following) {
    switch (source.opcode) {
      case Opcode::Load: return memory_.select_load(source);
      case Opcode::Store:
      case Opcode::Initialize: return memory_.select_store(source);
      case Opcode::Allocate: return memory_.select_allocation(source, following);
      case Opcode::Retain: return memory_.select_count(Op::Retain, source);
      case Opcode::Release: return memory_.select_count(Op::Release, source);
      case Opcode::Publish: return select_publication(source);
      case Opcode::Call: return select_call(source, following);
      case Opcode::Result: return;  // Its call defines it.
      case Opcode::Guard: return select_guard(source);
      case Opcode::Jump: return select_jump(block.successors[0]);
      case Opcode::Branch: return conditions_.match_truth(source.operands[0], out_.add(Op::Branch));
      case Opcode::Switch:
        out_.add(Op::Switch).inputs = {operands_.use(source.operands[0])};
        return;
      case Opcode::Return: return select_return(source);
      case Opcode::Unreachable: out_.add(Op::Unreachable); return;
      default: return arithmetic_.select(source);
    }
  }

  void select_publication(const ir::Instruction& source) {
    Instruction& publish = out_.add(Op::Publish);
    publish.immediate = source.immediate;
    publish.inputs = {operands_.use(source.operands[0])};
    machine_.home_count = std::max(machine_.home_count, publish.immediate + 1);
  }

  void pass_in_sequence(std::span<const Value> values, LocationSequence sequence,
                        Instruction& user) {
    for (const Value value : values) {
      Operand& input = user.inputs.emplace_back(operands_.pass(value));
      input.fixed = sequence.next(function_[value].type);
      input.is_cold = user.op == Op::Guard || user.op == Op::Trap;
    }
  }

  void pass_arguments(const ir::Instruction& source, Instruction& call) {
    call.callee = source.callee();
    pass_in_sequence(source.arguments(), LocationSequence::for_arguments(Location::Kind::Outgoing),
                     call);
  }

  void receive(Value value, Location location, Instruction& instruction) {
    if (!operands_.is_demanded(value)) return;
    instruction.results.emplace_back(operands_.define(value)).fixed = location;
  }

  void select_call(const ir::Instruction& source, std::span<const Value> following) {
    const ir::Function& callee = module_.functions[source.callee()];
    if (callee.effects.never_returns && callee.signature.results.empty()) {
      pass_arguments(source, out_.add(Op::Trap));
      return;
    }
    Instruction& call = out_.add(Op::Call);
    pass_arguments(source, call);
    call.clobbers = clobbers_[source.callee()];
    for (const Operand& input : call.inputs) {
      if (input.fixed.is_register()) call.clobbers.add(input.fixed.reg());
    }
    std::vector<Location> locations;
    LocationSequence sequence = LocationSequence::for_results();
    for (const Type type : callee.signature.results) locations.push_back(sequence.next(type));
    for (const Value result : following) {
      if (function_[result].opcode != Opcode::Result) break;
      receive(result, locations.at(function_[result].immediate), call);
    }
  }

  void select_guard(const ir::Instruction& source) {
    Instruction& guard = out_.add(Op::Guard);
    conditions_.match_truth(source.operands[0], guard);
    pass_arguments(source, guard);
  }

  void select_entry(std::span<const Value> parameters) {
    out_.move_to(Value(), function_.location);
    Instruction& enter = out_.add(Op::Enter);
    LocationSequence sequence = LocationSequence::for_arguments(Location::Kind::Incoming);
    for (const Value parameter : parameters) {
      receive(parameter, sequence.next(function_[parameter].type), enter);
    }
  }

  void select_return(const ir::Instruction& source) {
    pass_in_sequence(source.operands, LocationSequence::for_results(), out_.add(Op::Return));
  }

  void select_jump(const ir::Edge& edge) {
    Instruction& jump = out_.add(Op::Jump);
    for (size_t index = 0; index < edge.arguments.size(); ++index) {
      if (!operands_.is_used(function_[edge.target].parameters[index])) continue;
      jump.inputs.push_back(operands_.pass(edge.arguments[index]));
    }
  }

  const ir::Module& module_;
  const ir::Function& function_;
  const ClobberTable& clobbers_;
  MachineFunction& machine_;
  const IdVector<Block, ir::Block> sources_;
  OperandMatcher operands_;
  BlockWriter out_;
  ConditionMatcher conditions_{function_, operands_};
  ArithmeticSelector arithmetic_{function_, operands_, out_};
  MemorySelector memory_;
};

}  // namespace

MachineFunction select_instructions(const ir::Module& module, ir::FunctionId id,
                                    const HeapInterface& heap, const ClobberTable& clobbers) {
  ir::Function function = module.functions[id];
  lower_for_selection(function);
  MachineFunction machine;
  machine.name = module.functions[id].name;
  Selector(module, function, heap, clobbers, machine).run();
  return machine;
}

}  // namespace codegen::x64
