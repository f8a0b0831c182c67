#include "tests/fuzz/differential/languages.hpp"

#include <stdexcept>
#include <string_view>

#include "tests/fuzz/atto/generator.hpp"
#include "tests/fuzz/differential/reference.hpp"
#include "tests/fuzz/generator/generator.hpp"
#include "tests/fuzz/svm/generator.hpp"

namespace fuzz {
namespace {

constexpr Language kLanguages[] = {
    {"atlas77", ".atlas_asm", generate, interpret_atlas},
    {"atto", ".ato", atto::generate, interpret_atto},
    {"svm", ".svm", svm::generate, interpret_svm},
};

}  // namespace

const Language& language_named(std::string_view name) {
  for (const Language& language : kLanguages) {
    if (language.name == name) return language;
  }
  throw std::invalid_argument("no language is called " + std::string(name));
}

}  // namespace fuzz
