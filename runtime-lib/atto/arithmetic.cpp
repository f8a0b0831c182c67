// Arithmetic in 80 bits. Compiled code comes here when an operand or the result is not whole.

#include <functional>

#include "runtime-lib/atto/value.hpp"
#include "runtime-lib/core/output.hpp"
#include "runtime-lib/core/trap.hpp"
#include "runtime-lib/math/musl.hpp"

namespace runtime::atto {
namespace {

Value whole(int64_t number) {
  return {kWhole, static_cast<uint64_t>(number)};
}

template <class Operation>
Value on_numbers(Value a, Value b) {
  return number_value(Operation()(number_of(a), number_of(b)));
}

template <class Operation>
Value on_integers(Value a, Value b) {
  return whole(Operation()(integer_of(a), integer_of(b)));
}

template <class Relation>
Value holds(Value a, Value b) {
  return {kBool, Relation()(number_of(a), number_of(b))};
}

Value quotient(Value a, Value b) {
  const long double dividend = number_of(a);
  const long double divisor = number_of(b);
  return divisor == 0 ? Value{kError, kZeroDivisor} : number_value(dividend / divisor);
}

Value remainder(Value a, Value b) {
  const int64_t dividend = integer_of(a);
  if (number_of(b) == 0) {
    write_output("Error: divide by 0.\n");
    return {kNull, 0};
  }
  const int64_t divisor = integer_of(b);
  if (divisor == 0) atto_trap(Fault::FractionalDivisor);
  if (divisor == -1 && dividend == INT64_MIN) atto_trap(Fault::RemainderOverflow);
  return whole(dividend % divisor);
}

Value power(Value a, Value b) {
  return number_value(
      atlas_musl_pow(static_cast<double>(number_of(a)), static_cast<double>(number_of(b))));
}

Value order(Value a, Value b) {
  const long double left = number_of(a);
  const long double right = number_of(b);
  return whole(left == right ? 0 : left > right ? 1 : -1);
}

}  // namespace

#define ATTO_BINARY_OPERATION(name, implementation)                              \
  Value name(uint64_t a_tag, uint64_t a_bits, uint64_t b_tag, uint64_t b_bits) { \
    return implementation({a_tag, a_bits}, {b_tag, b_bits});                     \
  }

ATTO_BINARY_OPERATION(atto_add, on_numbers<std::plus<>>)
ATTO_BINARY_OPERATION(atto_subtract, on_numbers<std::minus<>>)
ATTO_BINARY_OPERATION(atto_multiply, on_numbers<std::multiplies<>>)
ATTO_BINARY_OPERATION(atto_divide, quotient)
ATTO_BINARY_OPERATION(atto_remainder, remainder)
ATTO_BINARY_OPERATION(atto_power, power)
ATTO_BINARY_OPERATION(atto_or, on_integers<std::bit_or<>>)
ATTO_BINARY_OPERATION(atto_and, on_integers<std::bit_and<>>)
ATTO_BINARY_OPERATION(atto_xor, on_integers<std::bit_xor<>>)
ATTO_BINARY_OPERATION(atto_order, order)
ATTO_BINARY_OPERATION(atto_equal, holds<std::equal_to<>>)
ATTO_BINARY_OPERATION(atto_less, holds<std::less<>>)
ATTO_BINARY_OPERATION(atto_greater, holds<std::greater<>>)
ATTO_BINARY_OPERATION(atto_less_or_equal, holds<std::less_equal<>>)
ATTO_BINARY_OPERATION(atto_greater_or_equal, holds<std::greater_equal<>>)

#undef ATTO_BINARY_OPERATION

Value atto_truncate(uint64_t tag, uint64_t bits) {
  return whole(integer_of({tag, bits}));
}

void atto_trap(Fault fault) {
  const auto [kind, details] = kFaultTexts[static_cast<size_t>(fault)];
  trap(kind, details);
}

}  // namespace runtime::atto
