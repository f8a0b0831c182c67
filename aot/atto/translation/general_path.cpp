// A table leads to a block for each word, which goes on to the next. An instruction that pops is a
// call of a step, whose first result tells whether it succeeded. The others take a call or two of
// the runtime, so they are done in place.

#include "aot/atto/translation/general_path.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "aot/atto/translation/arithmetic.hpp"
#include "aot/atto/translation/effects.hpp"

namespace aot::atto {
namespace {

// Steps -------------------------------------------------------------------------------------------

// What a step returns after its success, for the code that follows its call.
size_t count_outputs(Opcode opcode) {
  if (opcode == Opcode::Return) return 2;
  return opcode == Opcode::If || opcode == Opcode::Jmp ? 1 : 0;
}

std::vector<ir::Value> emit_outputs(Emitter& out, Stack& stack, Opcode opcode,
                                    const Failure& fail) {
  switch (opcode) {
    case Opcode::If: return {pop_truth(out, stack)};
    case Opcode::Jmp: return {emit_truncation(out, stack.pop())};
    case Opcode::Return: {
      const Operand result = stack.pop();
      return {result.tag, result.bits};
    }
    default: emit_effect(out, stack, {opcode}, fail); return {};
  }
}

// (number of active calls, code) -> (success, outputs...)
void define_step(Context& context, ir::FunctionId id, Opcode opcode) {
  Emitter out(context, id);
  const Failure fail = [&](Stack rest) {
    rest.spill();
    out.return_values(std::vector(1 + count_outputs(opcode), out.integer(0)));
  };
  Stack stack(out, out.parameter(1), abi::kStackLimit);
  out.continue_if(stack.holds_at_least(info(opcode).pops), [&] { fail(stack); });
  stack.fetch(info(opcode).pops);
  std::vector<ir::Value> results = emit_outputs(out, stack, opcode, fail);
  stack.spill();
  results.insert(results.begin(), out.integer(1));
  out.return_values(std::move(results));
  out.finish();
}

ir::FunctionId step_for(Context& context, Opcode opcode) {
  return context.steps.get(context.module, fmt::format("atto.{}", info(opcode).name), 2,
                           1 + count_outputs(opcode),
                           [&](ir::FunctionId id) { define_step(context, id, opcode); });
}

// The path ----------------------------------------------------------------------------------------

class GeneralPath {
 public:
  GeneralPath(Emitter& out, uint32_t code, const std::vector<Entry>& entries)
      : out_(out),
        code_(code),
        size_(out.context().program.codes[code].size()),
        entries_(entries),
        table_(out.add_block(1)) {}

  void emit() {
    for (uint32_t word = 0; word <= size_; ++word) rows_.push_back({out_.add_block()});
    rows_.push_back({out_.add_cold_block()});
    out_.jump({table_, {out_.parameter(1)}});
    out_.move_to(table_);
    out_.switch_on(out_.parameter(0, table_), rows_);
    out_.move_to(rows_[size_].target);
    end_with(out_.null());
    out_.move_to(failure().target);
    end_with(out_.failure());

    size_t next_entry = 0;
    for (uint32_t word = 0; word < size_; ++word) {
      out_.move_to(rows_[word].target);
      out_.set_location(out_.context().location_of(code_, word));
      if (next_entry < entries_.size() && entries_[next_entry].word == word) {
        try_to_leave_by(next_entry++);
      }
      emit_word(word);
    }
  }

 private:
  const ir::Edge& failure() const { return rows_.back(); }
  Stack stack_in_memory() { return {out_, out_.integer(code_), abi::kStackLimit}; }

  void leave(size_t index, Operand result) {
    out_.return_values({out_.integer(static_cast<int64_t>(index)), result.tag, result.bits});
  }

  void end_with(Operand result) { leave(entries_.size(), result); }

  void try_to_leave_by(size_t entry) {
    const ir::Block stay = out_.add_block();
    stack_in_memory().require_shape(entries_[entry].shape, [&] { out_.jump({stay}); });
    leave(entry, out_.null());
    out_.move_to(stay);
  }

  void emit_word(uint32_t word) {
    const Instruction instruction = out_.context().program.decode(code_, word);
    if (instruction.opcode == Opcode::Invalid) return out_.jump(failure());
    const ir::Edge& next = rows_[word + info(instruction.opcode).words];
    if (info(instruction.opcode).pops != 0) return emit_step(instruction.opcode, word, next);
    Stack stack = stack_in_memory();
    emit_effect(out_, stack, instruction, /*fail=*/{});
    stack.spill();
    out_.jump(next);
  }

  void emit_step(Opcode opcode, uint32_t word, const ir::Edge& next) {
    const std::vector<ir::Value> results = out_.call_function(
        step_for(out_.context(), opcode), {out_.call_depth(), out_.integer(code_)});
    if (count_outputs(opcode) == 0) return out_.branch(results[0], next, failure());
    const ir::Block succeeded = out_.add_block();
    out_.branch(results[0], {succeeded}, failure());
    out_.move_to(succeeded);
    if (opcode == Opcode::If) {
      return out_.branch(results[1], rows_[std::min(word + 2, size_)], next);
    }
    if (opcode == Opcode::Return) return end_with({results[1], results[2]});
    out_.jump({table_, {out_.binary(ir::Opcode::Add, results[1], word + 1)}});
  }

  Emitter& out_;
  uint32_t code_;
  uint32_t size_;
  const std::vector<Entry>& entries_;  // In the order of their words.
  ir::Block table_;                    // (word)
  // By word. The last two are for the end of the code, and for any other target.
  std::vector<ir::Edge> rows_;
};

}  // namespace

ir::FunctionId add_general_path(Context& context, uint32_t code,
                                const std::vector<Entry>& entries) {
  const ir::FunctionId id = translation::add_outlined(
      context.module, context.program.codes[code].name + ".general", 2, 3);
  context.module.functions[id].location = context.heading_of(code);
  Emitter out(context, id);
  GeneralPath(out, code, entries).emit();
  out.finish();
  return id;
}

}  // namespace aot::atto
