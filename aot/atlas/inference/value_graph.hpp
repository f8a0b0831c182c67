// A program without its stack and slots: untyped SSA form, in which every check and conversion that
// an instruction implies is a statement of its own. Inference annotates its values, and translation
// turns each statement into IR.
#pragma once

#include <vector>

#include "aot/atlas/inference/steps.hpp"
#include "codegen/graph/digraph.hpp"

namespace aot::atlas {

using codegen::Id;
using codegen::IdVector;

using ValueId = Id<struct ValueIdTag>;  // Unique in the whole program.
using BlockId = codegen::graph::Node;

enum class Action : uint8_t {
  // The step's operation, on operands that the statements before it have prepared. It is never
  // one on the stack or on slots: a slot whose address is taken is a cell behind a reference.
  Perform,
  Unit,        // -> unit
  Copy,        // value -> value
  NewCell,     // [initial value] -> reference            operand: slot
  Bind,        // value ->  Only tells debuggers.          operand: slot
  Follow,      // value -> the end of its chain of references
  Expect,      // value -> the same value, if it is of the kind `type`
  Read,        // value -> the number it is at `type`
  CheckIndex,  // index container ->
};

struct Statement {
  Action action = Action::Perform;
  Operation operation = Operation::Nothing;
  // As in Step. For LoadConstant, the kind that the constant is given.
  Kind type = Kind::Unit;
  uint32_t operand = 0;
  std::vector<ValueId> inputs{};
  ValueId result{};
  const Step* origin = nullptr;

  bool performs(Operation wanted) const { return action == Action::Perform && operation == wanted; }
  bool accesses_field() const { return action == Action::Perform && uses_field(operation); }
  bool calls(Builtin builtin) const {
    return performs(Operation::CallBuiltin) && static_cast<Builtin>(operand) == builtin;
  }
};

struct Exit {
  BlockId target;
  std::vector<ValueId> arguments{};  // For the target's merges.
};

struct GraphBlock {
  std::vector<ValueId> merges;
  std::vector<Statement> statements;  // The last performs Jump, JumpIfZero, Return or Halt.
  std::vector<Exit> exits;
};

struct FunctionGraph {
  std::vector<ValueId> parameters;
  ValueId result;
  // No exit leads to the first. Empty for a function that `main` cannot reach.
  IdVector<BlockId, GraphBlock> blocks;

  codegen::graph::Digraph control_flow() const;
};

// It points into the program that it was built from, which has no list constants in its code.
struct ValueGraph {
  explicit ValueGraph(const Program& source);

  // Calls `visit(function index, statement)`.
  template <typename Visit>
  void for_each_statement(Visit visit) const {
    for (uint32_t index = 0; index < functions.size(); ++index) {
      for (const GraphBlock& block : functions[index].blocks) {
        for (const Statement& statement : block.statements) visit(index, statement);
      }
    }
  }

  ValueId add_value() { return ValueId(value_count++); }

  const Program& program;
  std::vector<FunctionGraph> functions;
  uint32_t value_count = 0;
};

}  // namespace aot::atlas
