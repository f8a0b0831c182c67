// Takes the words in order, carrying the stack along each edge. By then all edges into a word are
// known, but for those of loops, whose headers the forecast names. Where a jump is computed or the
// stack may be full, control is handed over to the general path, which hands it back at a header.

#include "aot/atto/translation/fast_path.hpp"

#include <algorithm>
#include <map>
#include <optional>
#include <utility>
#include <vector>

#include "aot/atto/translation/arithmetic.hpp"
#include "aot/atto/translation/effects.hpp"
#include "aot/atto/translation/general_path.hpp"

namespace aot::atto {
namespace {

// Each costs a parameter at every merge, and a copy at every change of path.
constexpr Slot kMaxSlotsInRegisters = 16;
// A test for a full stack makes sure of room for eight pushes.
constexpr uint32_t kSafeDepth = abi::kStackLimit - 8;
// A loop may grow the stack to this depth on the fast path, and push the rest without a test.
constexpr uint32_t kLoopDepth = abi::kStackLimit - 32;

class FastPath {
 public:
  FastPath(Emitter& out, uint32_t code, const Forecast& forecast)
      : out_(out),
        code_(code),
        size_(std::ssize(forecast.words)),
        forecast_(forecast),
        exit_(out.add_block(2)) {}

  void emit() {
    out_.start_variables();
    go_to(0, stack_in_memory(code_ == kMainCode ? 0 : abi::kStackLimit));
    for (word_ = 0; word_ < size_; ++word_) {
      auto arrivals = arrivals_.extract(word_);
      if (!arrivals && !forecast_.words[word_].is_loop_header) continue;
      out_.set_location(out_.context().location_of(code_, word_));
      emit_word(enter(arrivals ? std::move(arrivals.mapped()) : std::vector<Arrival>()));
    }
    out_.set_location(out_.function().location);
    if (handover_) emit_handover();
    out_.move_to(exit_);
    out_.save_variables();
    out_.return_values(out_.function()[exit_].parameters);
  }

 private:
  // An edge into a word that has not been translated. Its block is still open.
  struct Arrival {
    ir::Block block;
    Stack stack;
  };

  struct Join {
    ir::Block block;
    StackShape shape;
  };

  Stack stack_in_memory(uint32_t max_depth) { return {out_, out_.integer(code_), max_depth}; }

  // Edges -----------------------------------------------------------------------------------------

  Stack enter(std::vector<Arrival> arrivals) {
    const bool is_header = forecast_.words[word_].is_loop_header;
    if (arrivals.size() == 1 && !is_header) {
      out_.move_to(arrivals.front().block);
      return std::move(arrivals.front().stack);
    }
    const StackShape shape = choose_shape(arrivals);
    const Join join{out_.add_block(size_t{2} * shape.cached), shape};
    if (is_header) headers_.emplace(word_, join);
    for (Arrival& arrival : arrivals) {
      out_.move_to(arrival.block);
      jump_to_join(join, word_, std::move(arrival.stack));
    }
    out_.move_to(join.block);
    Stack stack = stack_in_memory(shape.max_depth);
    stack.take_parameters(join.block);
    return stack;
  }

  StackShape choose_shape(const std::vector<Arrival>& arrivals) const {
    StackShape shape{arrivals.empty() ? 0 : Stack::kMaxCached, 0};
    for (const Arrival& arrival : arrivals) {
      shape.cached = std::min(shape.cached, arrival.stack.shape().cached);
      shape.max_depth = std::max(shape.max_depth, arrival.stack.shape().max_depth);
    }
    const WordForecast& forecast = forecast_.words[word_];
    if (!forecast.is_loop_header) return shape;
    return {std::clamp(forecast.values_used, shape.cached, Stack::kMaxCached),
            std::clamp(shape.max_depth, kLoopDepth, kSafeDepth)};
  }

  void jump_to_join(const Join& join, int64_t word, Stack stack) {
    stack.require_shape(join.shape, [&] { hand_over(out_.integer(word), stack); });
    out_.jump({join.block, stack.take_arguments(join.shape.cached)});
  }

  void go_to(int64_t word, Stack stack) {
    if (word < 0 || word > size_) return fail(std::move(stack));
    if (word == size_) return leave(out_.null(), std::move(stack));
    if (word > word_) return arrivals_[word].push_back({out_.block(), std::move(stack)});
    if (headers_.contains(word)) return jump_to_join(headers_.at(word), word, std::move(stack));
    hand_over(out_.integer(word), std::move(stack));
  }

  // Translation goes on where the condition is false.
  void go_to_if(ir::Value condition, int64_t word, const Stack& stack) {
    out_.leave_if(condition, [&] { go_to(word, stack); });
  }

  void fail(Stack stack) { leave(out_.failure(), std::move(stack)); }

  void leave(Operand result, Stack stack) {
    stack.spill();
    out_.jump({exit_, {result.tag, result.bits}});
  }

  // The general path ------------------------------------------------------------------------------

  void hand_over(ir::Value word, Stack stack) {
    stack.spill();
    if (!handover_) handover_ = out_.add_block(1);
    out_.jump({handover_, {word}});
  }

  void emit_handover() {
    std::vector<Entry> entries;
    for (const auto& [word, header] : headers_) entries.push_back({word, header.shape});
    const ir::FunctionId general_path = add_general_path(out_.context(), code_, entries);

    out_.move_to(handover_);
    out_.save_variables();
    const std::vector<ir::Value> results =
        out_.call_function(general_path, {out_.call_depth(), out_.parameter(0, handover_)});
    std::vector<ir::Edge> rows;
    const auto start_row = [&] {
      out_.move_to(rows.emplace_back(ir::Edge{out_.add_cold_block()}).target);
      out_.load_variables();
    };
    for (const auto& [word, header] : headers_) {
      start_row();
      Stack stack = stack_in_memory(header.shape.max_depth);
      out_.jump({header.block, stack.take_arguments(header.shape.cached)});
    }
    start_row();
    out_.jump({exit_, {results[1], results[2]}});
    out_.move_to(handover_);
    out_.jump_through(results[0], std::move(rows));
  }

  // Words -----------------------------------------------------------------------------------------

  void emit_word(Stack stack) {
    const Instruction instruction = out_.context().program.decode(code_, word_);
    const OpcodeInfo& row = info(instruction.opcode);
    out_.continue_if(stack.holds_at_least(row.pops), [&] { fail(stack); });
    if (row.pushes > row.pops) make_room(stack);
    stack.fetch(row.pops);
    switch (instruction.opcode) {
      case Opcode::Invalid: return fail(std::move(stack));
      case Opcode::Jmp: return emit_jump(std::move(stack));
      case Opcode::Return: {
        const Operand result = stack.pop();
        return leave(result, std::move(stack));
      }
      case Opcode::If: {
        const ir::Value truth = pop_truth(out_, stack);
        go_to_if(truth, std::min(word_ + 2, size_), stack);
        break;
      }
      default: emit_effect(out_, stack, instruction, [&](Stack rest) { fail(std::move(rest)); });
    }
    go_to(word_ + row.words, std::move(stack));
  }

  void make_room(Stack& stack) {
    if (stack.shape().max_depth < abi::kStackLimit) return;
    out_.continue_if(stack.holds_at_most(kSafeDepth),
                     [&] { hand_over(out_.integer(word_), stack); });
    stack.assume_at_most(kSafeDepth);
  }

  // Where the forecast always comes true, the optimiser may remove the tests and with them the
  // handover.
  void emit_jump(Stack stack) {
    const ir::Value offset = emit_truncation(out_, stack.pop());
    const int64_t next = word_ + 1;
    if (const std::optional<int64_t> known = out_.function().constant_bits(offset)) {
      return go_to(next + std::min<int64_t>(*known, size_), std::move(stack));
    }
    for (const int64_t likely : forecast_.words[word_].jump_offsets) {
      go_to_if(out_.compare(ir::Condition::Equal, offset, likely), next + likely, stack);
    }
    hand_over(out_.binary(ir::Opcode::Add, offset, next), std::move(stack));
  }

  Emitter& out_;
  uint32_t code_;
  int64_t size_;
  const Forecast& forecast_;
  int64_t word_ = -1;  // The one being translated.

  std::map<int64_t, std::vector<Arrival>> arrivals_;
  std::map<int64_t, Join> headers_;
  ir::Block exit_;      // (tag, bits)
  ir::Block handover_;  // (word)
};

}  // namespace

void define_fast_path(Context& context, uint32_t code, const Forecast& forecast) {
  const Slot slots = code == kMainCode ? std::min(context.slot_count(), kMaxSlotsInRegisters) : 0;
  Emitter out(context, context.functions[code], slots);
  FastPath(out, code, forecast).emit();
  out.finish();
}

}  // namespace aot::atto
