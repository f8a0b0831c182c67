// Translates a code twice, if need be.
//
// The fast path takes the words in order, carrying the stack along each edge. By then all edges
// into a word are known, but for those of loops, whose headers the forecast names. It gives up
// where a jump is computed or the stack may be full.
//
// The general path takes over from there. It has a block for every word, reached through a table,
// and returns to the fast path at the first loop header whose shape the stack can take.

#include "aot/atto/translation/code_body.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include "aot/atto/translation/arithmetic.hpp"
#include "aot/atto/translation/effects.hpp"

namespace aot::atto {
namespace {

// A test for a full stack makes sure of room for this many pushes.
constexpr uint32_t kSafeDepth = abi::kStackLimit - 8;
// A loop may grow the stack to this depth on the fast path, and push the rest without a test.
constexpr uint32_t kLoopDepth = abi::kStackLimit - 32;

class BodyEmitter {
 public:
  BodyEmitter(Emitter& out, uint32_t code, const Forecast& forecast)
      : out_(out),
        code_(code),
        size_(std::ssize(forecast.words)),
        forecast_(forecast),
        heading_(out.location()),
        fast_exit_(out.add_block(2)),
        exit_(out.add_block(2)) {}

  void emit() {
    emit_fast_path();
    if (handover_) emit_general_path();
    out_.set_location(heading_);
    out_.set_path(Path::Fast);
    save_variables_between(fast_exit_, exit_);
    out_.move_to(exit_);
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

  // The fast path ---------------------------------------------------------------------------------

  void emit_fast_path() {
    out_.set_path(Path::Fast);
    out_.start_variables();
    go_to(0, Stack(out_, code_, code_ == kMainCode ? 0 : abi::kStackLimit));
    for (word_ = 0; word_ < size_; ++word_) {
      auto arrivals = arrivals_.extract(word_);
      if (!arrivals && !forecast_.words[word_].is_loop_header) continue;
      locate();
      emit_word(enter(arrivals ? std::move(arrivals.mapped()) : std::vector<Arrival>()));
    }
  }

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
    Stack stack(out_, code_, shape.max_depth);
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
    require_shape(stack, join.shape, [&] { hand_over(out_.integer(word), stack); });
    out_.jump({join.block, stack.take_arguments(join.shape.cached)});
  }

  template <typename Otherwise>
  void require_shape(const Stack& stack, StackShape shape, Otherwise otherwise) {
    out_.continue_if(stack.holds_at_least(shape.cached), otherwise);
    out_.continue_if(stack.holds_at_most(shape.max_depth), otherwise);
  }

  void make_room(Stack& stack) {
    if (stack.shape().max_depth < abi::kStackLimit) return;
    out_.continue_if(stack.holds_at_most(kSafeDepth),
                     [&] { hand_over(out_.integer(word_), stack); });
    stack.assume_at_most(kSafeDepth);
  }

  // Goes on at a word on the general path.
  void hand_over(ir::Value word, Stack stack) {
    stack.spill();
    if (!handover_) handover_ = out_.add_block(1);
    out_.jump({out_.path() == Path::Fast ? handover_ : table_, {word}});
  }

  void save_variables_between(ir::Block from, ir::Block to) {
    out_.move_to(from);
    out_.save_variables();
    out_.jump({to, out_.function()[from].parameters});
  }

  // The general path ------------------------------------------------------------------------------

  void emit_general_path() {
    table_ = out_.add_block(1);
    out_.set_location(heading_);
    save_variables_between(handover_, table_);
    out_.set_path(Path::General);
    // The last two stand for the end of the code, and for any other target.
    for (uint32_t word = 0; word < size_ + 2; ++word) general_.push_back({out_.add_block(0, true)});
    out_.move_to(table_);
    out_.switch_on(out_.function()[table_].parameters.front(), general_);

    const Stack in_memory(out_, code_, abi::kStackLimit);
    out_.move_to(general_[size_].target);
    go_to(size_, in_memory);
    out_.move_to(general_.back().target);
    fail(in_memory);
    for (word_ = 0; word_ < size_; ++word_) {
      out_.move_to(general_[word_].target);
      locate();
      if (headers_.contains(word_)) try_to_resume(headers_.at(word_), in_memory);
      emit_word(in_memory);
    }
  }

  void try_to_resume(const Join& header, Stack stack) {
    const ir::Block stay = out_.add_block(0, true);
    require_shape(stack, header.shape, [&] { out_.jump({stay}); });
    out_.set_path(Path::Fast);
    out_.load_variables();
    out_.set_path(Path::General);
    out_.jump({header.block, stack.take_arguments(header.shape.cached)});
    out_.move_to(stay);
  }

  // Both ------------------------------------------------------------------------------------------

  void locate() { out_.set_location(ir::LocationId(heading_.index() + 1 + word_)); }

  void emit_word(Stack stack) {
    const Instruction instruction = out_.context().program.decode(code_, word_);
    const OpcodeInfo& row = info(instruction.opcode);
    require_operands(stack, row.pops);
    if (row.pushes > row.pops && out_.path() == Path::Fast) make_room(stack);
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
      default:
        emit_effect(out_, stack, code_, instruction, [&](Stack rest) { fail(std::move(rest)); });
    }
    go_to(word_ + row.words, std::move(stack));
  }

  // The general path has nothing to spill, so all its failures share one block.
  void require_operands(const Stack& stack, uint32_t count) {
    if (count == 0) return;
    const ir::Value has_them = stack.holds_at_least(count);
    if (out_.path() == Path::Fast) return out_.continue_if(has_them, [&] { fail(stack); });
    const ir::Block next = out_.add_block();
    out_.branch(has_them, {next}, general_.back());
    out_.move_to(next);
  }

  // Where the forecast always comes true, the optimiser removes the test and with it the table.
  void emit_jump(Stack stack) {
    const ir::Value offset = emit_truncation(out_, stack.pop());
    const int64_t next = word_ + 1;
    if (const std::optional<int64_t> known = out_.function().constant_bits(offset)) {
      return go_to(next + std::min<int64_t>(*known, size_), std::move(stack));
    }
    const std::optional<int64_t> likely = forecast_.words[word_].jump_offset;
    if (likely && out_.path() == Path::Fast) {
      go_to_if(out_.compare(ir::Condition::Equal, offset, *likely), next + *likely, stack);
    }
    hand_over(out_.binary(ir::Opcode::Add, offset, next), std::move(stack));
  }

  // Translation goes on where the condition is false.
  void go_to_if(ir::Value condition, int64_t word, const Stack& stack) {
    const ir::Block taken = out_.add_block();
    const ir::Block other = out_.add_block();
    out_.branch(condition, {taken}, {other});
    out_.move_to(taken);
    go_to(word, stack);
    out_.move_to(other);
  }

  void go_to(int64_t word, Stack stack) {
    if (word < 0 || word > size_) return fail(std::move(stack));
    if (word == size_) return leave(out_.constant(kNullConstant), std::move(stack));
    if (out_.path() == Path::General) {
      stack.spill();
      return out_.jump(general_[word]);
    }
    if (word > word_) return arrivals_[word].push_back({out_.block(), std::move(stack)});
    if (headers_.contains(word)) return jump_to_join(headers_.at(word), word, std::move(stack));
    hand_over(out_.integer(word), std::move(stack));
  }

  void fail(Stack stack) { leave(out_.literal({abi::kError, abi::kFailedCode}), std::move(stack)); }

  void leave(Operand result, Stack stack) {
    stack.spill();
    out_.jump({out_.path() == Path::Fast ? fast_exit_ : exit_, {result.tag, result.bits}});
  }

  Emitter& out_;
  uint32_t code_;
  int64_t size_;
  const Forecast& forecast_;
  ir::LocationId heading_;
  int64_t word_ = -1;  // The one being translated.

  std::map<int64_t, std::vector<Arrival>> arrivals_;
  std::map<int64_t, Join> headers_;
  std::vector<ir::Edge> general_;
  // The first of each pair is for the fast path, and saves the variables on its way to the second.
  ir::Block fast_exit_;
  ir::Block exit_;
  ir::Block handover_;
  ir::Block table_;
};

}  // namespace

void emit_code_body(Emitter& out, uint32_t code, const Forecast& forecast) {
  BodyEmitter(out, code, forecast).emit();
}

}  // namespace aot::atto
