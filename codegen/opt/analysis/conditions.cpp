// An And that is not zero has no zero operand, and an Or that is zero has no other. Flipping the
// lowest bit negates only a truth value.
#include "codegen/opt/analysis/conditions.hpp"

#include <cstddef>
#include <cstdint>

#include "codegen/opt/analysis/term.hpp"

namespace codegen::opt {
namespace {

using ir::Opcode;
using ir::Value;

constexpr int kMaxTruthDepth = 5;
constexpr size_t kMaxImpliedOutcomes = 32;

bool is_truth_value_within(const ir::Function& function, Value value, int depth) {
  if (const auto bits = function.constant_bits(value)) return static_cast<uint64_t>(*bits) <= 1;
  const Term term(function, value);
  const auto is_truth = [&](Value operand) {
    return depth > 0 && is_truth_value_within(function, operand, depth - 1);
  };
  switch (term.opcode) {
    case Opcode::Compare: return true;
    case Opcode::And: return is_truth(term.b) || is_truth(term.a);
    case Opcode::Or:
    case Opcode::Xor: return is_truth(term.b) && is_truth(term.a);
    default: return false;
  }
}

}  // namespace

bool is_plainly_truth_value(const ir::Function& function, Value value) {
  return is_truth_value_within(function, value, kMaxTruthDepth);
}

std::vector<std::pair<Value, bool>> implied_outcomes(const ir::Function& function, Value condition,
                                                     bool holds) {
  std::vector<std::pair<Value, bool>> implied;
  std::vector<std::pair<Value, bool>> pending{{condition, holds}};
  while (!pending.empty() && implied.size() < kMaxImpliedOutcomes) {
    const auto [value, outcome] = implied.emplace_back(pending.back());
    pending.pop_back();
    const Term term(function, value);
    if (term.opcode == (outcome ? Opcode::And : Opcode::Or)) {
      pending.emplace_back(term.b, outcome);
      pending.emplace_back(term.a, outcome);
    } else if (term.opcode == Opcode::Xor && function.constant_bits(term.b) == 1 &&
               is_plainly_truth_value(function, term.a)) {
      pending.emplace_back(term.a, !outcome);
    }
  }
  return implied;
}

}  // namespace codegen::opt
