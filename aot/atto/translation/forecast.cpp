// Reads the code once from top to bottom, as if no jump were taken, following through the stack and
// the variables the values that can only be one of a few whole numbers: constants, the results of
// CMP, small remainders, and their sums and products. A JMP that gets a negative one closes a loop.

#include "aot/atto/translation/forecast.hpp"

#include <algorithm>
#include <map>
#include <numeric>
#include <optional>
#include <set>
#include <utility>

#include "runtime-lib/atto/abi.hpp"

namespace aot::atto {
namespace {

constexpr uint32_t kWordsSurveyedInLoop = 128;
// A use of a variable counts eight times more for each loop around it.
constexpr int kWeightBitsPerLoop = 3;
constexpr int kDeepestNestingWeighed = 8;

// What a value is likely to be, in ascending order. Empty if that is unknown.
using Candidates = std::vector<int32_t>;
constexpr size_t kMaxCandidates = 8;

Candidates if_few_and_small(const std::set<int64_t>& numbers) {
  const auto is_small = [](int64_t number) { return std::in_range<int32_t>(number); };
  if (numbers.size() > kMaxCandidates || !std::ranges::all_of(numbers, is_small)) return {};
  return {numbers.begin(), numbers.end()};
}

Candidates remainders_of(const Candidates& divisor) {
  if (divisor.size() != 1 || static_cast<uint32_t>(divisor.front()) > kMaxCandidates) return {};
  Candidates remainders(divisor.front());
  std::iota(remainders.begin(), remainders.end(), 0);
  return remainders;
}

Candidates results_of(Opcode opcode, const Candidates& a, const Candidates& b) {
  if (opcode == Opcode::Cmp) return {-1, 0, 1};
  if (opcode == Opcode::Mod) return remainders_of(b);
  std::set<int64_t> results;
  for (const int64_t left : a) {
    for (const int64_t right : b) {
      if (opcode == Opcode::Add) results.insert(left + right);
      if (opcode == Opcode::Sub) results.insert(left - right);
      if (opcode == Opcode::Mul) results.insert(left * right);
    }
  }
  return if_few_and_small(results);
}

class Forecaster {
 public:
  Forecaster(const Program& program, uint32_t code)
      : program_(program),
        code_(code),
        size_(program.codes[code].size()),
        words_(size_),
        nesting_(size_ + 1) {}

  Forecast run() && {
    for (uint32_t word = 0; word < size_; word += info(opcode_at(word)).words) follow(word);
    std::partial_sum(nesting_.begin(), nesting_.end(), nesting_.begin());
    std::vector<int32_t> variables = rank_variables();
    return {std::move(words_), std::move(variables)};
  }

 private:
  struct Guess {
    Candidates numbers{};
    std::optional<int32_t> variable{};  // Of a reference, which holds one of `numbers`.
  };

  Opcode opcode_at(uint32_t word) const { return program_.decode(code_, word).opcode; }
  bool is_skippable(uint32_t word) const { return word > 0 && opcode_at(word - 1) == Opcode::If; }

  Guess pop() {
    if (stack_.empty()) return {};
    Guess top = std::move(stack_.back());
    stack_.pop_back();
    return top;
  }

  Guess constant(int32_t index) const {
    if (index == kNullConstant) return {};
    const auto* number = std::get_if<long double>(&program_.constants[index]);
    return number != nullptr ? Guess{if_few_and_small({runtime::atto::truncated(*number)})}
                             : Guess();
  }

  void follow(uint32_t word) {
    const auto [opcode, operand] = program_.decode(code_, word);
    const Guess b = info(opcode).pops >= 1 ? pop() : Guess();
    const Guess a = info(opcode).pops >= 2 ? pop() : Guess();
    switch (opcode) {
      case Opcode::PushConst: return stack_.push_back(constant(operand));
      case Opcode::PushVar: return stack_.push_back({variables_[operand], operand});
      case Opcode::ValueVar: return stack_.push_back({b.numbers});
      case Opcode::SetVar:
        if (b.variable) variables_[*b.variable] = a.numbers;
        return;
      case Opcode::Dup: return stack_.resize(stack_.size() + 2, b);
      case Opcode::Swap: stack_.insert(stack_.end(), {b, a}); return;
      case Opcode::Jmp:
        words_[word].jump_offsets = b.numbers;
        for (const int32_t offset : b.numbers) note_if_loop(word, offset);
        if (is_skippable(word)) stack_.push_back(b);  // Not taken, it leaves its offset.
        return;
      default:
        stack_.resize(stack_.size() + info(opcode).pushes,
                      {results_of(opcode, a.numbers, b.numbers)});
    }
  }

  void note_if_loop(uint32_t word, int64_t offset) {
    const int64_t header = word + 1 + offset;
    if (header < 0 || header > word) return;
    words_[header].is_loop_header = true;
    words_[header].values_used = values_used(header, word);
    ++nesting_[header];
    --nesting_[word + 1];
  }

  // How far the stack sinks on the way from the header that takes no jump.
  uint32_t values_used(uint32_t header, uint32_t last) const {
    int height = 0;
    int lowest = 0;
    last = std::min(last, header + kWordsSurveyedInLoop);
    for (uint32_t word = header; word <= last; word += info(opcode_at(word)).words) {
      const Opcode opcode = opcode_at(word);
      if (opcode == Opcode::Jmp && is_skippable(word)) continue;
      if (is_skippable(word) || opcode == Opcode::ClearStack) break;
      lowest = std::min(lowest, height - info(opcode).pops);
      height += info(opcode).pushes - info(opcode).pops;
      if (opcode == Opcode::Jmp || opcode == Opcode::Call || opcode == Opcode::Return) break;
    }
    return -lowest;
  }

  std::vector<int32_t> rank_variables() const {
    std::map<int32_t, uint64_t> weights;
    for (uint32_t word = 0; word < size_; ++word) {
      const auto [opcode, variable] = program_.decode(code_, word);
      if (opcode != Opcode::PushVar) continue;
      const int nesting = std::min(nesting_[word], kDeepestNestingWeighed);
      weights[variable] += uint64_t{1} << (kWeightBitsPerLoop * nesting);
    }
    std::vector<int32_t> ranking;
    ranking.reserve(weights.size());
    for (const auto& [variable, weight] : weights) ranking.push_back(variable);
    std::stable_sort(ranking.begin(), ranking.end(),
                     [&](int32_t left, int32_t right) { return weights[left] > weights[right]; });
    return ranking;
  }

  const Program& program_;
  uint32_t code_;
  uint32_t size_;
  std::vector<WordForecast> words_;
  std::vector<int> nesting_;  // Until the code has been read, its change at each word.
  std::vector<Guess> stack_;
  std::map<int32_t, Candidates> variables_;
};

}  // namespace

Forecast make_forecast(const Program& program, uint32_t code) {
  return Forecaster(program, code).run();
}

}  // namespace aot::atto
