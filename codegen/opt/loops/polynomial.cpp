// Terms are kept sorted and merged, so equal polynomials compare equal.
#include "codegen/opt/loops/polynomial.hpp"

#include <algorithm>
#include <cstdint>

namespace codegen::opt {
namespace {

using ir::Opcode;
using ir::Value;

constexpr int kMaxExpansionDepth = 4;  // In definitions looked through.

}  // namespace

Polynomial::Polynomial(const ir::Function& function, Value value) {
  uint64_t coefficient = 1;
  for (int depth = 0; depth < kMaxExpansionDepth; ++depth) {
    const ir::Instruction& definition = function[value];
    if (definition.operands.size() != 2) break;
    const std::optional<uint64_t> bits = function.constant_bits(definition.operands[1]);
    if (!bits) break;
    if (definition.opcode == Opcode::Add) {
      constant_ += coefficient * *bits;
    } else if (definition.opcode == Opcode::Mul) {
      coefficient *= *bits;
    } else if (definition.opcode == Opcode::Shl) {
      coefficient <<= *bits % 64;
    } else {
      break;
    }
    value = definition.operands[0];
  }
  if (const std::optional<uint64_t> bits = function.constant_bits(value)) {
    constant_ += coefficient * *bits;
  } else {
    add({{value, Value()}, coefficient});
  }
}

void Polynomial::add(const Term& term) {
  auto place = std::ranges::find_if(
      terms_, [&](const Term& present) { return !(present.factors < term.factors); });
  if (place == terms_.end() || place->factors != term.factors) {
    place = terms_.insert(place, {term.factors, 0});
  }
  place->coefficient += term.coefficient;
  if (place->coefficient == 0) terms_.erase(place);
}

Polynomial Polynomial::operator+(const Polynomial& other) const {
  Polynomial sum = *this;
  sum.constant_ += other.constant_;
  for (const Term& term : other.terms_) sum.add(term);
  return sum;
}

Polynomial Polynomial::scaled(int64_t factor) const {
  Polynomial product;
  product.constant_ = constant_ * factor;
  for (const Term& term : terms_) product.add({term.factors, term.coefficient * factor});
  return product;
}

std::optional<Polynomial> Polynomial::times(const Polynomial& other) const {
  Polynomial product = other.scaled(constant_term());
  for (const Term& left : terms_) {
    product.add({left.factors, left.coefficient * other.constant_});
    for (const Term& right : other.terms_) {
      if (left.factors.second || right.factors.second) return std::nullopt;
      product.add({std::minmax(left.factors.first, right.factors.first),
                   left.coefficient * right.coefficient});
    }
  }
  return product;
}

std::optional<Polynomial> Polynomial::quotient(int64_t divisor) const {
  Polynomial result(constant_term() / divisor - (constant_term() % divisor < 0 ? 1 : 0));
  for (const Term& term : terms_) {
    const auto coefficient = static_cast<int64_t>(term.coefficient);
    if (coefficient % divisor != 0) return std::nullopt;
    result.add({term.factors, static_cast<uint64_t>(coefficient / divisor)});
  }
  return result;
}

std::optional<int64_t> Polynomial::as_constant() const {
  return terms_.empty() ? std::optional(constant_term()) : std::nullopt;
}

Value Polynomial::emit(ir::Builder& builder) const {
  const auto is_added = [](const Term& term) { return static_cast<int64_t>(term.coefficient) > 0; };
  std::vector<Term> terms = terms_;
  std::stable_partition(terms.begin(), terms.end(), is_added);

  const bool starts_with_constant = terms.empty() || !is_added(terms.front());
  Value sum = starts_with_constant ? builder.integer(constant_term()) : Value();
  for (const Term& term : terms) {
    const auto [first, second] = term.factors;
    const auto size = static_cast<int64_t>(is_added(term) ? term.coefficient : -term.coefficient);
    Value product = second ? builder.binary(Opcode::Mul, first, second) : first;
    if (size != 1) product = builder.binary(Opcode::Mul, product, size);
    sum = sum ? builder.binary(is_added(term) ? Opcode::Add : Opcode::Sub, sum, product) : product;
  }
  if (starts_with_constant || constant_ == 0) return sum;
  return builder.binary(Opcode::Add, sum, constant_term());
}

}  // namespace codegen::opt
