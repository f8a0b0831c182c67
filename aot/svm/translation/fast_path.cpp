// Walks the flow graph in reverse postorder, carrying the state of the stack along each arc.
//
// Where arcs meet, the top of the stack is passed in block parameters. Since any stack can take any
// shape, the choice of one affects only speed: it is that of the arc with the most bytes out of
// memory. A loop's header is translated before its back arcs are seen, so if one of those would
// have chosen better, the program is translated once more.

#include "aot/svm/translation/fast_path.hpp"

#include <algorithm>
#include <numeric>
#include <optional>
#include <unordered_map>
#include <utility>
#include <vector>

#include "aot/svm/translation/effects.hpp"

namespace aot::svm {
namespace {

using ShapeHints = std::unordered_map<Node, Shape>;

// The row to take in the table that control is on its way to.
constexpr ir::Variable kRowVariable{kStateSize};

uint32_t bytes_in(const Shape& shape) {
  return std::accumulate(shape.begin(), shape.end(), 0U,
                         [](uint32_t sum, Slot slot) { return sum + slot.size; });
}

class FastPath {
 public:
  FastPath(Emitter& out, const Flow& flow, ir::FunctionId general_path, ShapeHints& hints)
      : out_(out),
        flow_(flow),
        general_path_(general_path),
        hints_(hints),
        nodes_(flow.graph().size()) {}

  void emit() {
    auto order = codegen::graph::DepthFirstSearch(flow_.graph(), Flow::kStart).postorder;
    std::ranges::reverse(order);
    for (const Node node : order) {
      for (const Node successor : flow_.graph().successors(node)) ++nodes_[successor].arc_count;
    }
    for (const Node node : order) visit(node);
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

  void visit(Node node) {
    if (node == Flow::kEnd) return;
    if (node == Flow::kStart) return go_to(flow_.node_at(0), Stack::at_start(out_));
    const std::optional<uint32_t> address = Flow::address_of(node);
    out_.set_location(address ? Context::location_of(*address) : out_.context().heading);
    Stack stack = enter(node);
    if (address) return emit_instruction(*address, std::move(stack));
    if (node == Flow::kGeneralPath) return hand_over(std::move(stack));
    emit_table(node, stack);
  }

  // Arcs ------------------------------------------------------------------------------------------

  Stack enter(Node node) {
    NodeState& state = nodes_[node];
    std::vector<Arrival> arrivals = std::exchange(state.arrivals, {});
    if (state.arc_count == 1) {
      out_.move_to(arrivals.front().block);
      return std::move(arrivals.front().stack);
    }
    state.shape = choose_shape(node, arrivals);
    state.join = out_.add_block();
    for (const Slot slot : state.shape) out_.function().add_parameter(state.join, slot.type);
    for (Arrival& arrival : arrivals) {
      out_.move_to(arrival.block);
      out_.jump({state.join, arrival.stack.leave_for_join(state.shape)});
    }
    out_.move_to(state.join);
    return Stack::at_join(out_, state.shape);
  }

  // The jump table has many ways in and out, so it takes the stack in memory.
  Shape choose_shape(Node node, const std::vector<Arrival>& arrivals) const {
    if (node == Flow::kJumpTable) return {};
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
    if (node != Flow::kJumpTable && own != state.shape && bytes_in(own) >= bytes_in(state.shape)) {
      hints_[node] = std::move(own);
    }
    out_.jump({state.join, stack.leave_for_join(state.shape)});
  }

  // Translation goes on where the condition is false.
  void go_to_if(ir::Value condition, uint64_t address, const Stack& stack) {
    out_.leave_if(condition, [&] { go_to(flow_.node_at(address), stack); });
  }

  // Tables ----------------------------------------------------------------------------------------

  void go_to_table(Node table, ir::Value row, Stack stack) {
    out_.set(kRowVariable, row);
    go_to(table, std::move(stack));
  }

  void emit_table(Node table, const Stack& stack) {
    const ir::Block from = out_.block();
    std::unordered_map<Node, ir::Block> blocks;
    for (const Node target : flow_.graph().successors(table)) {
      out_.move_to(blocks[target] = out_.add_block());
      go_to(target, stack);
    }
    std::vector<ir::Edge> rows;
    for (const Node target : flow_.rows_of(table)) rows.push_back({blocks.at(target)});
    out_.move_to(from);
    out_.jump_through(out_.read(kRowVariable), std::move(rows));
  }

  void hand_over(Stack stack) {
    stack.save_state();
    const ir::Value address = out_.call_function(general_path_, {out_.read(kRowVariable)}).front();
    go_to_table(Flow::kJumpTable, address, Stack::load_state(out_));
  }

  // Instructions ----------------------------------------------------------------------------------

  void emit_instruction(uint32_t address, Stack stack) {
    const Instruction& instruction = out_.context().program.code[address];
    switch (instruction.opcode) {
      using enum Opcode;
      case Halt: return go_to(Flow::kEnd, std::move(stack));
      case Call: out_.push_call(out_.integer(flow_.call_number(address))); [[fallthrough]];
      case Jump: return go_to(flow_.node_at(instruction.number), std::move(stack));
      case Return: return go_to_table(Flow::kReturnTable, out_.pop_call(), std::move(stack));
      case Goto: return emit_goto(address, std::move(stack));
      case GotoIfZero:
      case GotoIfNotZero:
        out_.leave_if(pop_condition(out_, stack, instruction.opcode),
                      [&] { emit_goto(address, stack); });
        break;
      case JumpIfZero:
      case JumpIfNotZero:
        go_to_if(pop_condition(out_, stack, instruction.opcode), instruction.number, stack);
        break;
      default: emit_effect(out_, stack, address);
    }
    go_to(flow_.node_at(address + 1), std::move(stack));
  }

  // Where the guess is always right, the optimiser removes the test and with it the table.
  void emit_goto(uint32_t address, Stack stack) {
    const ir::Value target = out_.read(register_variable(kAddressRegister));
    if (const std::optional<uint64_t> likely = flow_.likely_target(address)) {
      go_to_if(out_.compare(ir::Condition::Equal, target, static_cast<int64_t>(*likely)), *likely,
               stack);
    }
    go_to_table(Flow::kJumpTable, target, std::move(stack));
  }

  Emitter& out_;
  const Flow& flow_;
  ir::FunctionId general_path_;
  ShapeHints& hints_;
  codegen::IdVector<Node, NodeState> nodes_;
};

}  // namespace

void define_fast_path(Context& context, ir::FunctionId id, const Flow& flow,
                      ir::FunctionId general_path) {
  ShapeHints hints;
  for (const bool is_last_try : {false, true}) {
    Emitter out(context, id);
    FastPath(out, flow, general_path, hints).emit();
    if (is_last_try || hints.empty()) return out.finish();
  }
}

}  // namespace aot::svm
