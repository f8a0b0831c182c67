// Translates a function's graph a statement at a time. A block is translated once an edge to it has
// been, and only up to a statement whose result can have no kind: that one never completes.
#include "aot/atlas/translation/function_body.hpp"

#include <span>
#include <utility>
#include <vector>

#include "aot/atlas/inference/whole_numbers.hpp"
#include "aot/atlas/translation/arithmetic.hpp"
#include "aot/atlas/translation/builtin_calls.hpp"
#include "aot/atlas/translation/calls.hpp"
#include "aot/atlas/translation/checks.hpp"
#include "aot/atlas/translation/containers.hpp"
#include "aot/atlas/translation/conversions.hpp"
#include "aot/atlas/translation/foreign_calls.hpp"
#include "aot/atlas/translation/references.hpp"
#include "aot/atlas/translation/strings.hpp"
#include "aot/atlas/translation/watched_slots.hpp"

namespace aot::atlas {
namespace {

class FunctionTranslator {
 public:
  FunctionTranslator(Emitter& out, uint32_t index, IdVector<ValueId, Operand>& operands)
      : out_(out),
        program_(out.context().inference.program()),
        graph_(out.context().inference.graph().functions[index]),
        self_(out.context().function(index)),
        operands_(operands),
        blocks_(graph_.blocks.size()),
        watched_(out, graph_) {
    const Function& source = program_.functions[index];
    source_function_ = module().source_functions.add({source.name, source.blocks[0].steps[0].line});
  }

  void run() {
    const std::vector<Operand> arguments = out_.arguments_of(self_);
    for (size_t i = 0; i < arguments.size(); ++i) operands_[graph_.parameters[i]] = arguments[i];
    locate(graph_.blocks[kPrologue].statements[0]);
    out_.function().location = out_.location();
    watched_.clear_locals();
    translate_block(graph_.blocks[kPrologue]);
    located_ = nullptr;  // The body starts a row of its own in the line table.
    while (!pending_.empty()) {
      const BlockId block = pending_.back();
      pending_.pop_back();
      out_.move_to(blocks_[block]);
      translate_block(graph_.blocks[block]);
    }
  }

 private:
  ir::Module& module() const { return out_.context().module; }

  ir::Edge edge_for(const Exit& exit) {
    const std::vector<ValueId>& merges = graph_.blocks[exit.target].merges;
    if (!blocks_[exit.target]) {
      blocks_[exit.target] = out_.add_block();
      for (const ValueId merge : merges) {
        operands_[merge] = out_.add_parameter(blocks_[exit.target], out_.representation(merge));
      }
      pending_.push_back(exit.target);
    }
    ir::Edge edge{blocks_[exit.target]};
    for (size_t i = 0; i < merges.size(); ++i) {
      out_.append_parts(edge.arguments, operands_[exit.arguments[i]],
                        out_.representation(merges[i]));
    }
    return edge;
  }

  void locate(const Statement& statement) {
    if (std::exchange(located_, statement.origin) == statement.origin) return;
    out_.set_location(
        module().locations.add({source_function_, located_->line, located_->instruction}));
  }

  void translate_block(const GraphBlock& block) {
    for (const Statement& statement : block.statements) {
      locate(statement);
      inputs_.clear();
      for (const ValueId input : statement.inputs) inputs_.push_back(operands_[input]);
      if (&statement == &block.statements.back()) return terminate(statement, block);
      const Operand result = translate(statement, inputs_);
      if (!statement.result) continue;
      if (result.kinds.empty() || out_.flow().kinds(statement.result).empty()) {
        return out_.unreachable();
      }
      operands_[statement.result] = result;
    }
  }

  void terminate(const Statement& statement, const GraphBlock& block) {
    if (statement.operation == Operation::Jump) return out_.jump(edge_for(block.exits[0]));
    if (statement.operation == Operation::JumpIfZero) {
      ir::Edge if_true = edge_for(block.exits[0]);
      return out_.branch(inputs_[0].bits, std::move(if_true), edge_for(block.exits[1]));
    }
    watched_.keep_cells_alive();
    // With no frames above it, the entry function can end by returning, and leave nothing counted.
    if (!self_.result) return out_.return_values({});
    if (statement.operation == Operation::Return) {
      return out_.return_values(out_.parts(inputs_[0], out_.representation(self_.result)));
    }
    out_.call_runtime(rt::kExit, {out_.integer(0)});
    out_.unreachable();
  }

  Operand translate(const Statement& statement, std::span<const Operand> in) {
    switch (statement.action) {
      case Action::Perform: return perform(statement, in);
      case Action::Unit: break;
      case Action::Copy: return in[0];
      case Action::NewCell: {
        const Operand reference = new_cell(out_, statement.result, in);
        watched_.publish_cell(statement.operand, reference);
        return reference;
      }
      case Action::Bind: watched_.publish(statement.operand, in[0]); break;
      case Action::Follow: return follow_references(out_, statement, in[0]);
      case Action::Expect: return expect_kind(out_, in[0], statement.type);
      case Action::Read: return read_as(out_, in[0], statement.type);
      case Action::CheckIndex: check_index(out_, in[0], in[1]); break;
    }
    return out_.unit();
  }

  Operand perform(const Statement& statement, std::span<const Operand> in) {
    const Operation operation = statement.operation;
    switch (operation) {
      case Operation::LoadConstant: return load_constant(statement);
      case Operation::NewArray: return new_array(out_, statement.result, in[0]);
      case Operation::LoadElement:
      case Operation::StoreElement:
      case Operation::ElementAddress: return access_element(out_, statement, in);
      case Operation::NewStruct: return new_struct(out_, statement.result, statement.operand);
      case Operation::LoadField:
      case Operation::StoreField:
      case Operation::FieldAddress: return access_field(out_, statement, in);
      case Operation::LoadIndirect: return load_indirect(out_, statement, in[0]);
      case Operation::StoreIndirect: store_indirect(out_, statement, in); return out_.unit();
      case Operation::LoadChar: return load_char(out_, statement, in);
      case Operation::StoreChar: store_char(out_, statement, in); return out_.unit();
      case Operation::CloneString:
        return copy_string(out_, in[0].object, statement.inputs[0], statement.result);
      case Operation::Cast:
        return statement.type == Kind::String ? cast_to_string(out_, statement, in[0])
                                              : cast_to_scalar(out_, in[0], statement.type);
      case Operation::Call:
        return call_direct(out_, out_.context().function(statement.operand), in);
      case Operation::CallIndirect: return call_indirect(out_, statement, in);
      case Operation::CallBuiltin: return call_builtin(out_, statement, in);
      case Operation::CallForeign: return call_foreign(out_, statement.operand, in);
      default:
        return is_comparison(operation) ? emit_comparison(out_, operation, statement.type, in)
                                        : emit_arithmetic(out_, operation, statement.type, in);
    }
  }

  Operand load_constant(const Statement& statement) {
    const Kind kind = statement.type;
    if (kind == Kind::String) {
      const ir::DataId text = out_.context().string_constant(statement.operand);
      return copy_string(out_, out_.function().address(ir::Type::Ref, text), {}, statement.result);
    }
    const uint64_t bits = constant_bits_as(program_.constants[statement.operand], kind);
    return out_.scalar(kind, out_.function().constant(bits_type_of(kind), bits));
  }

  Emitter& out_;
  const Program& program_;
  const FunctionGraph& graph_;
  const Callee& self_;  // This function, as its callers see it.
  IdVector<ValueId, Operand>& operands_;
  IdVector<BlockId, ir::Block> blocks_;
  WatchedSlots watched_;
  std::vector<BlockId> pending_;  // Those with an edge to them, but no code yet.
  std::vector<Operand> inputs_;
  ir::SourceFunctionId source_function_;
  const Step* located_ = nullptr;  // The step whose location is being given to new instructions.
};

}  // namespace

void emit_function_body(Emitter& out, uint32_t index, IdVector<ValueId, Operand>& operands) {
  FunctionTranslator(out, index, operands).run();
}

}  // namespace aot::atlas
