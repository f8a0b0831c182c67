// A program without its stack and slots: untyped SSA form, in which every check and conversion that
// an instruction implies is a statement of its own. Inference annotates its values, and translation
// turns each statement into IR.
#pragma once

#include <vector>

#include "aot/atlas/steps.hpp"
#include "codegen/graph/digraph.hpp"

namespace aot::atlas {

using codegen::Id;
using codegen::IdVector;

using ValueId = Id<struct ValueIdTag>;  // Unique in the whole program.
using BlockId = codegen::graph::Node;

// A function's graph starts with a block of its own, which no exit leads to.
inline constexpr BlockId kPrologue{0};
constexpr BlockId graph_block(size_t bytecode_block) {
  return BlockId(bytecode_block + 1);
}
inline const BasicBlock& bytecode_block(const Function& function, BlockId block) {
  return function.blocks[block.index() - 1];
}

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

// The inputs of a statement that indexes an array or a string.
inline constexpr uint32_t kIndexInput = 0;
inline constexpr uint32_t kContainerInput = 1;
inline constexpr uint32_t kStoredInput = 2;

struct Statement {
  Action action = Action::Perform;
  Operation operation = Operation::Nothing;
  // As in Step. For LoadConstant, the kind that the constant is given.
  Kind type = Kind::Unit;
  uint32_t operand = 0;
  std::vector<ValueId> inputs{};
  ValueId result{};
  const Step* origin = nullptr;  // The step that it is part of.

  bool performs(Operation wanted) const { return action == Action::Perform && operation == wanted; }
  bool accesses_field() const { return action == Action::Perform && uses_field(operation); }
  bool accesses_element() const {
    return performs(Operation::LoadElement) || performs(Operation::StoreElement) ||
           performs(Operation::ElementAddress);
  }
  bool takes_cell_address() const {
    return performs(Operation::FieldAddress) || performs(Operation::ElementAddress);
  }
  // What it stores is its last input.
  bool stores_cell() const {
    return performs(Operation::StoreField) || performs(Operation::StoreElement) ||
           performs(Operation::StoreIndirect);
  }
  bool calls(Builtin builtin) const {
    return performs(Operation::CallBuiltin) && static_cast<Builtin>(operand) == builtin;
  }
};

struct Exit {
  BlockId target;
  std::vector<ValueId> arguments{};  // For the target's merges.
};

struct GraphBlock {
  std::vector<ValueId> merges;  // Its phis: each exit that leads here has an argument for each.
  std::vector<Statement> statements;  // The last performs Jump, JumpIfZero, Return or Halt.
  std::vector<Exit> exits;
};

struct FunctionGraph {
  std::vector<ValueId> parameters;
  ValueId result;
  IdVector<BlockId, GraphBlock> blocks;  // Empty for a function that `main` cannot reach.

  codegen::graph::Digraph control_flow() const;

  template <typename Visit>
  void for_each_statement(Visit&& visit) const {
    for (const GraphBlock& block : blocks) {
      for (const Statement& statement : block.statements) visit(statement);
    }
  }
};

// It points into the program that it was built from, which has no list constants in its code.
struct ValueGraph {
  explicit ValueGraph(const Program& source);

  template <typename Visit>
  void for_each_statement(Visit visit) const {
    for (const FunctionGraph& function : functions) function.for_each_statement(visit);
  }

  ValueId add_value() { return ValueId(value_count++); }

  const Program& program;
  std::vector<FunctionGraph> functions;
  uint32_t value_count = 0;
};

}  // namespace aot::atlas
