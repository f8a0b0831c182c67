#pragma once

#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "codegen/ir/builder.hpp"

namespace codegen::opt {

// A sum of multiples of Ints and of products of two, modulo 2^64. Loop passes compute with these
// so that terms cancel before any instruction is made.
class Polynomial {
 public:
  Polynomial(int64_t constant = 0) : constant_(constant) {}
  // Looks through additions of constants and multiplications by them.
  Polynomial(const ir::Function& function, ir::Value value);

  Polynomial operator+(const Polynomial& other) const;
  Polynomial operator-(const Polynomial& other) const { return *this + other.scaled(-1); }
  bool operator==(const Polynomial&) const = default;
  Polynomial scaled(int64_t factor) const;
  // Nothing if some term would have more than two values.
  std::optional<Polynomial> times(const Polynomial& other) const;
  // Some q for which this is q * divisor + r with a constant r from 0 to divisor - 1.
  std::optional<Polynomial> quotient(int64_t divisor) const;

  int64_t constant_term() const { return static_cast<int64_t>(constant_); }
  std::optional<int64_t> as_constant() const;
  size_t term_count() const { return terms_.size(); }

  ir::Value emit(ir::Builder& builder) const;

 private:
  struct Term {
    std::pair<ir::Value, ir::Value> factors;  // Ascending; the second may be none.
    uint64_t coefficient;

    bool operator==(const Term&) const = default;
  };

  void add(const Term& term);

  uint64_t constant_ = 0;
  std::vector<Term> terms_;  // In the order of their factors, with no coefficient zero.
};

}  // namespace codegen::opt
