// Walks the flow graph in reverse postorder, carrying the state of the stack along each arc.
//
// Where arcs meet, the top of the stack is passed in block parameters. Since any stack can take any
// shape, the choice of one affects only speed: it is that of the arc with the most bytes out of
// memory. A loop's header is translated before its back arcs are seen, so if one of those would
// have chosen better, the program is translated once more.

#include "aot/svm/translation/translate.hpp"

#include <algorithm>
#include <numeric>
#include <unordered_map>
#include <utility>

#include "aot/svm/translation/effects.hpp"
#include "aot/svm/translation/flow.hpp"
#include "aot/translation/start_function.hpp"
#include "codegen/ir/variables.hpp"

namespace aot::svm {
namespace {

using codegen::IdVector;
using ShapeHints = std::unordered_map<Node, Shape>;

uint32_t bytes_in(const Shape& shape) {
  return std::accumulate(shape.begin(), shape.end(), 0U,
                         [](uint32_t sum, Slot slot) { return sum + slot.size; });
}

class Translator {
 public:
  Translator(const Program& program, const Flow& flow, ShapeHints& hints)
      : code_(program.code),
        flow_(flow),
        hints_(hints),
        out_(program, module_, function_),
        nodes_(flow.graph().size()) {
    module_.source_name = program.source_name;
  }

  ir::Module run() && {
    describe_function();
    auto order = codegen::graph::DepthFirstSearch(flow_.graph(), Flow::kStart).postorder;
    std::ranges::reverse(order);
    for (const Node node : order) {
      for (const Node successor : flow_.graph().successors(node)) ++nodes_[successor].arc_count;
    }
    for (const Node node : order) {
      if (node != Flow::kEnd) visit(node);
    }
    ir::promote_variables(function_);
    module_.functions.add(std::move(function_));
    return std::move(module_);
  }

 private:
  // An arc into a node that has not been visited. Its block is still open.
  struct Arrival {
    ir::Block block;
    Stack stack;
  };

  struct NodeState {
    uint32_t arc_count = 0;
    std::vector<Arrival> arrivals;
    ir::Block join;
    Shape shape;
  };

  // Instruction n has location n.
  void describe_function() {
    const uint32_t first_line = code_.empty() ? 0 : code_.front().line;
    const auto source = module_.source_functions.add({std::string(kFunctionName), first_line});
    for (uint32_t index = 0; index < code_.size(); ++index) {
      module_.locations.add({source, code_[index].line, index});
    }
    function_.location = module_.locations.add({source, first_line});
    out_.set_location(function_.location);
  }

  void visit(Node node) {
    if (node == Flow::kStart) {
      return go_to(flow_.graph().successors(node).front(), Stack::at_start(out_));
    }
    const std::optional<uint32_t> index = flow_.instruction_at(node);
    if (index) out_.set_location(ir::LocationId(*index));
    Stack stack = enter(node);
    if (index) return translate_instruction(node, *index, std::move(stack));
    const ir::Value selector =
        node == Flow::kJumpTable
            ? out_.get(register_variable(kAddressRegister), ir::Type::Int)
            : out_.load(ir::Type::Int,
                        out_.call_address(out_.get(kCallDepthVariable, ir::Type::Int)));
    dispatch(selector, flow_.graph().successors(node), stack);
  }

  Stack enter(Node node) {
    NodeState& state = nodes_[node];
    std::vector<Arrival> arrivals = std::exchange(state.arrivals, {});
    if (state.arc_count == 1) {
      out_.move_to(arrivals.front().block);
      return std::move(arrivals.front().stack);
    }
    state.shape = choose_shape(node, arrivals);
    state.join = function_.add_block();
    function_[state.join].is_cold = flow_.is_spare(node);
    for (const Slot slot : state.shape) function_.add_parameter(state.join, slot.type);
    for (Arrival& arrival : arrivals) {
      out_.move_to(arrival.block);
      out_.jump({state.join, arrival.stack.leave_for_join(state.shape)});
    }
    out_.move_to(state.join);
    return Stack::at_join(out_, state.shape);
  }

  // The spare copy is kept small rather than fast, and so is the table that leads into it.
  bool keeps_stack_in_memory(Node node) const {
    return flow_.is_spare(node) || node == Flow::kJumpTable;
  }

  Shape choose_shape(Node node, const std::vector<Arrival>& arrivals) const {
    if (keeps_stack_in_memory(node)) return {};
    Shape best = hints_.contains(node) ? hints_.at(node) : Shape();
    for (const Arrival& arrival : arrivals) {
      Shape shape = arrival.stack.shape();
      if (bytes_in(shape) > bytes_in(best)) best = std::move(shape);
    }
    return best;
  }

  void go_to(Node node, Stack stack) {
    if (node == Flow::kEnd) return out_.return_values({out_.integer(0)});
    NodeState& state = nodes_[node];
    if (!state.join) return state.arrivals.push_back({out_.block(), std::move(stack)});
    Shape own = stack.shape();
    if (own != state.shape && bytes_in(own) >= bytes_in(state.shape) &&
        !keeps_stack_in_memory(node)) {
      hints_[node] = std::move(own);
    }
    out_.jump({state.join, stack.leave_for_join(state.shape)});
  }

  void dispatch(ir::Value selector, std::span<const Node> targets, const Stack& stack) {
    const ir::Block from = out_.block();
    std::vector<ir::Edge> edges;
    ir::Block end;
    for (const Node target : targets) {
      if (target != Flow::kEnd || !end) {
        out_.move_to(function_.add_block());
        if (target == Flow::kEnd) end = out_.block();
        go_to(target, stack);
      }
      edges.push_back({target == Flow::kEnd ? end : out_.block()});
    }
    out_.move_to(from);
    if (edges.size() == 1) return out_.jump(edges.front());
    out_.switch_on(selector, std::move(edges));
  }

  // Translation goes on where the condition is false.
  void go_to_if(ir::Value condition, Node node, const Stack& stack) {
    const ir::Block taken = function_.add_block();
    const ir::Block other = function_.add_block();
    out_.branch(condition, {taken}, {other});
    out_.move_to(taken);
    go_to(node, stack);
    out_.move_to(other);
  }

  void translate_instruction(Node node, uint32_t index, Stack stack) {
    const Instruction& instruction = code_[index];
    const Node next = flow_.target(node, index + 1);
    const auto top_is = [&](bool zero) {
      const auto condition = zero ? ir::Condition::Equal : ir::Condition::NotEqual;
      return out_.compare(condition, stack.pop(Type::Bool), 0);
    };
    switch (instruction.opcode) {
      using enum Opcode;
      case Halt: return go_to(Flow::kEnd, std::move(stack));
      case Call: save_call(index); [[fallthrough]];
      case Jump: return go_to(flow_.target(node, instruction.number), std::move(stack));
      case Return: drop_call(); return go_to(Flow::kReturnTable, std::move(stack));
      case GotoIfZero:
      case GotoIfNotZero:
        go_to_if(top_is(instruction.opcode == GotoIfNotZero), next, stack);
        [[fallthrough]];
      case Goto: return go_to_computed_address(node, std::move(stack));
      case JumpIfZero:
      case JumpIfNotZero:
        go_to_if(top_is(instruction.opcode == JumpIfZero), flow_.target(node, instruction.number),
                 stack);
        break;
      default: emit_effect(out_, stack, instruction, index);
    }
    go_to(next, std::move(stack));
  }

  // Where the guess is always right, the optimiser removes the test and with it the table.
  void go_to_computed_address(Node node, Stack stack) {
    if (const std::optional<uint64_t> likely = flow_.likely_address(node)) {
      const ir::Value address = out_.get(register_variable(kAddressRegister), ir::Type::Int);
      go_to_if(out_.compare(ir::Condition::Equal, address, static_cast<int64_t>(*likely)),
               flow_.target(node, *likely), stack);
    }
    go_to(Flow::kJumpTable, std::move(stack));
  }

  void save_call(uint32_t index) {
    const ir::Value depth = out_.get(kCallDepthVariable, ir::Type::Int);
    out_.require(out_.compare(ir::Condition::Less, depth, runtime::svm::kMaxCallDepth),
                 Fault::CallsTooDeep);
    out_.store(out_.call_address(depth), out_.integer(flow_.call_number(index)));
    out_.set(kCallDepthVariable, out_.binary(ir::Opcode::Add, depth, 1));
  }

  void drop_call() {
    const ir::Value depth = out_.get(kCallDepthVariable, ir::Type::Int);
    out_.require(out_.compare(ir::Condition::Greater, depth, 0), Fault::NoCaller);
    out_.set(kCallDepthVariable, out_.binary(ir::Opcode::Sub, depth, 1));
  }

  const std::vector<Instruction>& code_;
  const Flow& flow_;
  ShapeHints& hints_;
  ir::Module module_;
  ir::Function function_ = translation::start_function();
  Emitter out_;
  IdVector<Node, NodeState> nodes_;
};

}  // namespace

ir::Module translate(const Program& program) {
  const Flow flow(program.code);
  ShapeHints hints;
  ir::Module module = Translator(program, flow, hints).run();
  if (hints.empty()) return module;
  module = {};
  return Translator(program, flow, hints).run();
}

}  // namespace aot::svm
