#include "aot/interpreter/svm/scalars.hpp"

#include <bit>
#include <cmath>
#include <stdexcept>

#include "aot/interpreter/trap.hpp"
#include "runtime-lib/math/musl.hpp"
#include "runtime-lib/text/format_number.hpp"

namespace aot::interpreter::svm {
namespace {

float as_f32(uint64_t bits) {
  return std::bit_cast<float>(static_cast<uint32_t>(bits));
}

double as_f64(uint64_t bits) {
  return std::bit_cast<double>(bits);
}

template <typename Float>
Float compute_float(Opcode opcode, Float a, Float b, Float (*power)(Float, Float)) {
  switch (opcode) {
    case Opcode::Increment: return a + 1;
    case Opcode::Decrement: return a - 1;
    case Opcode::Negate: return -a;
    case Opcode::Add: return a + b;
    case Opcode::Subtract: return a - b;
    case Opcode::Multiply: return a * b;
    case Opcode::Divide: return a / b;
    case Opcode::Modulo: return std::fmod(a, b);
    case Opcode::Power: return power(a, b);
    default: throw std::logic_error("not an operation on floats");
  }
}

uint64_t divide(Opcode opcode, Type type, uint64_t a, uint64_t b) {
  require(b != 0, Fault::DivisionByZero);
  if (!is_signed(type)) return opcode == Opcode::Divide ? a / b : a % b;
  const int64_t dividend = sign_extend(a, type);
  const int64_t divisor = sign_extend(b, type);
  require(a != uint64_t{1} << (8 * size_of(type) - 1) || divisor != -1, Fault::DivisionOverflow);
  return opcode == Opcode::Divide ? dividend / divisor : dividend % divisor;
}

uint64_t integer_power(Type type, uint64_t base, uint64_t exponent) {
  const bool is_negative = is_signed(type) && sign_extend(exponent, type) < 0;
  require(type == Type::Usize || (!is_negative && exponent <= UINT32_MAX),
          Fault::ExponentOutOfRange);
  uint64_t power = 1;
  for (int bit = 31; bit >= 0; --bit) power *= (exponent >> bit & 1) != 0 ? power * base : power;
  return power;
}

uint64_t compute_integer(Opcode opcode, Type type, uint64_t a, uint64_t b) {
  const uint64_t count = b % (8 * uint64_t{size_of(type)});
  switch (opcode) {
    case Opcode::Increment: return a + 1;
    case Opcode::Decrement: return a - 1;
    case Opcode::Negate: return 0 - a;
    case Opcode::Not: return ~a;
    case Opcode::Add: return a + b;
    case Opcode::Subtract: return a - b;
    case Opcode::Multiply: return a * b;
    case Opcode::Divide:
    case Opcode::Modulo: return divide(opcode, type, a, b);
    case Opcode::Power: return integer_power(type, a, b);
    case Opcode::And: return a & b;
    case Opcode::Or: return a | b;
    case Opcode::Xor: return a ^ b;
    case Opcode::ShiftLeft: return a << count;
    case Opcode::ShiftRight: return is_signed(type) ? sign_extend(a, type) >> count : a >> count;
    default: throw std::logic_error("not an operation on integers");
  }
}

template <typename Number>
bool holds(Opcode opcode, Number a, Number b) {
  switch (opcode) {
    case Opcode::Equal: return a == b;
    case Opcode::NotEqual: return a != b;
    case Opcode::Greater: return a > b;
    case Opcode::GreaterOrEqual: return a >= b;
    case Opcode::Less: return a < b;
    case Opcode::LessOrEqual: return a <= b;
    default: throw std::logic_error("not a comparison");
  }
}

}  // namespace

void raise(Fault fault) {
  const auto [kind, details] = runtime::svm::kFaultTexts[static_cast<size_t>(fault)];
  throw Trap(kind, std::string(details));
}

uint64_t compute(Opcode opcode, Type type, uint64_t a, uint64_t b) {
  switch (type) {
    case Type::F32:
      return std::bit_cast<uint32_t>(compute_float(opcode, as_f32(a), as_f32(b), atlas_musl_powf));
    case Type::F64:
      return std::bit_cast<uint64_t>(compute_float(opcode, as_f64(a), as_f64(b), atlas_musl_pow));
    case Type::Bool: return compute_integer(opcode, type, a != 0, b != 0) & 1;
    default: return compute_integer(opcode, type, a, b);
  }
}

bool compare(Opcode opcode, Type type, uint64_t a, uint64_t b) {
  if (type == Type::F32) return holds(opcode, as_f32(a), as_f32(b));
  if (type == Type::F64) return holds(opcode, as_f64(a), as_f64(b));
  if (type == Type::Bool) return holds(opcode, a != 0, b != 0);
  if (is_signed(type)) return holds(opcode, sign_extend(a, type), sign_extend(b, type));
  return holds(opcode, a, b);
}

std::string to_text(Type type, uint64_t bits) {
  if (type == Type::F32) return std::string(runtime::text::format_float32(as_f32(bits)).view());
  if (type == Type::F64) return std::string(runtime::text::format_float64(as_f64(bits)).view());
  if (type == Type::Bool) return bits != 0 ? "true" : "false";
  return is_signed(type) ? std::to_string(sign_extend(bits, type)) : std::to_string(bits);
}

}  // namespace aot::interpreter::svm
