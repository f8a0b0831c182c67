// Each block is run on a stack of its own. A statement ends after a step that leaves no value, and
// is opened again if a later step reaches below its end.
#include "aot/atlas/recovery/statements.hpp"

#include <algorithm>
#include <utility>

#include "aot/atlas/builtins.hpp"

namespace aot::atlas {
namespace {

// What it means for a value to be left on the stack.
enum class Leftover : uint8_t {
  Argument,  // Some call must take it.
  Either,    // A result that may be ignored on purpose.
  Residue,   // No call takes it.
};

class StatementFinder {
 public:
  StatementFinder(const Module& module, const Program& program,
                  const std::vector<CalleeArity>& callees, Author author)
      : module_(module), program_(program), callees_(callees), author_(author) {}

  std::vector<CallStatement> find(const Function& function) {
    for (const BasicBlock& block : function.blocks) {
      stack_.clear();
      calls_.clear();
      boundaries_ = {{0, 0}};
      const Step* previous = nullptr;
      for (const Step& step : block.steps) {
        apply(step, previous);
        previous = &step;
      }
      finish_block();
    }
    // Where values pass from block to block, a leftover says nothing.
    if (carries_values_) {
      std::erase_if(statements_, [](const CallStatement& each) { return each.most_unread != 0; });
    }
    if (may_return_carried_value_) {
      for (CallStatement& statement : statements_) {
        if (statement.least_unread != 0) --statement.least_unread;
      }
    }
    return std::move(statements_);
  }

 private:
  // Where a statement ends, as the sizes that stack_ and calls_ had.
  struct Boundary {
    size_t height;
    size_t call_count;
  };

  bool has_opcode(const Step* step, uint8_t opcode) const {
    return step != nullptr && module_.code[step->instruction].opcode == opcode;
  }

  bool is_statement_empty() const { return stack_.size() == boundaries_.back().height; }
  void end_statement() { boundaries_.push_back({stack_.size(), calls_.size()}); }

  void pop(size_t count) {
    if (count > stack_.size()) carries_values_ = true;
    stack_.resize(stack_.size() - std::min(count, stack_.size()));
    while (boundaries_.back().height > stack_.size()) boundaries_.pop_back();
  }

  void apply(const Step& step, const Step* previous) {
    if (step.pops == 0 && push_count(step.operation) == 0) return;
    if (step.operation == Operation::Return && is_statement_empty()) return apply_bare_return();
    // Release 0.6 has a POP with nothing to take after each DELETE_OBJ.
    if (has_opcode(&step, kPopOpcode) && author_ == Author::Compiler &&
        has_opcode(previous, kDeleteOpcode)) {
      return;
    }
    if (step.operation == Operation::Call) return apply_call(step.operand);
    pop(step.pops);
    if (push_count(step.operation) == 0) return end_statement();
    if (gives_unit(program_, step)) return push_unit(step, previous);
    stack_.insert(stack_.end(), push_count(step.operation),
                  is_call(step.operation) ? result_leftover() : Leftover::Argument);
  }

  // Release 0.7 loads a unit after each assignment. People leave one anywhere.
  void push_unit(const Step& step, const Step* previous) {
    const bool follows_store = previous != nullptr && push_count(previous->operation) == 0 &&
                               previous->pops != 0 && previous->operation != Operation::Pop;
    if (step.operation != Operation::LoadConstant || follows_store) return push_residue();
    stack_.push_back(author_ == Author::Person ? Leftover::Residue : Leftover::Argument);
  }

  // The compiler returns nothing here. A person may mean to return a value from further back.
  void apply_bare_return() {
    if (author_ == Author::Compiler) return;
    if (stack_.empty()) {
      may_return_carried_value_ = true;
    } else if (stack_.back() == Leftover::Argument) {
      stack_.back() = Leftover::Either;
    }
  }

  void apply_call(uint32_t index) {
    const CalleeArity& callee = callees_[index];
    pop(callee.least_arguments);
    if (!callee.is_known) calls_.push_back({index, static_cast<uint32_t>(stack_.size())});
    if (author_ == Author::Person && callee.returns_nothing) return push_residue();
    stack_.push_back(result_leftover());
  }

  Leftover result_leftover() const {
    return author_ == Author::Person ? Leftover::Either : Leftover::Argument;
  }

  void push_residue() {
    stack_.push_back(Leftover::Residue);
    end_statement();
  }

  void finish_block() {
    // The value of an unfinished statement is no argument of the calls that made it.
    if (!is_statement_empty()) stack_.back() = Leftover::Residue;
    end_statement();
    for (size_t index = 1; index < boundaries_.size(); ++index) {
      record(boundaries_[index - 1], boundaries_[index]);
    }
  }

  void record(Boundary first, Boundary last) {
    if (first.call_count == last.call_count) return;
    CallStatement& statement = statements_.emplace_back();
    for (size_t index = first.call_count; index < last.call_count; ++index) {
      statement.calls.push_back(
          {calls_[index].callee, static_cast<uint32_t>(calls_[index].values_below - first.height)});
    }
    for (size_t index = first.height; index < last.height; ++index) {
      if (stack_[index] == Leftover::Argument) ++statement.least_unread;
      if (stack_[index] != Leftover::Residue) ++statement.most_unread;
    }
  }

  const Module& module_;
  const Program& program_;
  const std::vector<CalleeArity>& callees_;
  Author author_;
  std::vector<CallStatement> statements_;
  bool carries_values_ = false;            // Some block takes a value that another left.
  bool may_return_carried_value_ = false;  // Some RETURN may do so.
  // Of the block being run. A call's values_below counts from the bottom of this stack.
  std::vector<Leftover> stack_;
  std::vector<CallStatement::Call> calls_;
  std::vector<Boundary> boundaries_;
};

}  // namespace

bool gives_unit(const Program& program, const Step& step) {
  switch (step.operation) {
    case Operation::LoadConstant: return program.constants[step.operand].kind == Kind::Unit;
    case Operation::CallBuiltin:
      return builtin_info(static_cast<Builtin>(step.operand)).signature.result == Kind::Unit;
    case Operation::CallForeign:
      return program.foreign_functions[step.operand].result == Kind::Unit;
    default: return false;
  }
}

std::vector<CallStatement> find_statements(const Module& module, const Program& program,
                                           const Function& function,
                                           const std::vector<CalleeArity>& callees, Author author) {
  return StatementFinder(module, program, callees, author).find(function);
}

}  // namespace aot::atlas
