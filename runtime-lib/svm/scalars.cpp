// What compiled SVM code calls with values that it holds itself.

#include <bit>

#include "runtime-lib/core/output.hpp"
#include "runtime-lib/core/trap.hpp"
#include "runtime-lib/math/musl.hpp"
#include "runtime-lib/svm/abi.hpp"
#include "runtime-lib/text/format_number.hpp"

namespace runtime::svm {

void svm_trap(Fault fault) {
  const auto [kind, details] = kFaultTexts[static_cast<size_t>(fault)];
  trap(kind, details);
}

void svm_print_integer(Type type, uint64_t bits) {
  if (type == Type::Bool) return write_output(bits != 0 ? std::string_view("true") : "false");
  write_output(is_signed(type) ? text::format_signed(sign_extend(bits, type))
                               : text::format_unsigned(bits));
}

void svm_print_float(Type type, uint64_t bits) {
  write_output(type == Type::F64
                   ? text::format_float64(std::bit_cast<double>(bits))
                   : text::format_float32(std::bit_cast<float>(static_cast<uint32_t>(bits))));
}

void svm_print_text(const char* text, uint64_t size) {
  write_output({text, size});
}

uint64_t svm_power(uint64_t base, uint64_t exponent) {
  uint64_t power = 1;
  for (; exponent != 0; exponent /= 2, base *= base) {
    if (exponent % 2 != 0) power *= base;
  }
  return power;
}

float svm_power_f32(float base, float exponent) {
  return atlas_musl_powf(base, exponent);
}

double svm_power_f64(double base, double exponent) {
  return atlas_musl_pow(base, exponent);
}

double svm_remainder(double dividend, double divisor) {
  return atlas_musl_fmod(dividend, divisor);
}

}  // namespace runtime::svm
