// The part of the SVM generator that writes expressions.
#pragma once

#include <fmt/core.h>

#include <cstdint>
#include <string>
#include <string_view>
#include <utility>

#include "aot/svm/opcodes.hpp"
#include "tests/fuzz/generator/random.hpp"
#include "tests/fuzz/generator/sketch.hpp"

namespace fuzz::svm {

using aot::svm::Type;

// Writes lines, and expressions: code that pushes one value and changes no register.
class Writer {
 public:
  explicit Writer(uint64_t seed) : random(seed) {}

  template <class... Arguments>
  void line(fmt::format_string<Arguments...> format, Arguments&&... arguments) {
    sketch.code.push_back(fmt::format(format, std::forward<Arguments>(arguments)...));
  }
  void typed(std::string_view mnemonic, Type type) {
    line("{} {}", mnemonic, aot::svm::name_of(type));
  }
  std::string new_label() { return fmt::format("l{}", label_count_++); }

  Type any_type();
  Type integer_type();
  // A float from this one is never a NaN, so it may be read as any type.
  void value(Type type);
  // Takes the top value and an expression, and leaves one value.
  void operation(Type type, unsigned depth);
  void replace_nan(Type type);

  Random random;
  Sketch sketch;

 private:
  void expression(Type type, unsigned depth);
  void leaf(Type type);
  void constant(Type type);
  void comparison(unsigned depth);
  void reinterpretation(Type type, unsigned depth);
  void choice(Type type, unsigned depth);

  unsigned label_count_ = 0;
};

}  // namespace fuzz::svm
