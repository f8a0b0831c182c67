#include "aot/interpreter/atto/value.hpp"

#include <cstdio>
#include <type_traits>
#include <utility>
#include <variant>

namespace aot::interpreter::atto {
namespace {

struct Printer {
  std::string operator()(Null /*null*/) const { return "NULL"; }
  std::string operator()(long double number) const {
    std::string text(std::snprintf(nullptr, 0, "%Lf", number), '\0');
    std::snprintf(text.data(), text.size() + 1, "%Lf", number);
    return text;
  }
  std::string operator()(const Text& text) const { return *text; }
  std::string operator()(bool truth) const { return truth ? "TRUE" : "FALSE"; }
  std::string operator()(Function /*function*/) const { return "SOME FUNCTION"; }
  std::string operator()(const Reference& /*reference*/) const { return "Var@0x0"; }
  std::string operator()(Error error) const { return std::string(error.text); }
};

}  // namespace

// A chain of references can be too long to free by recursion.
Snapshot::~Snapshot() {
  const auto take_next = [](Value& from) {
    auto* next = std::get_if<Reference>(&from);
    return next != nullptr ? std::move(*next) : nullptr;
  };
  for (Reference link = take_next(value); link.use_count() == 1;) link = take_next(link->value);
}

Value value_of(const aot::atto::Constant& constant) {
  const auto convert = []<class T>(const T& content) -> Value {
    if constexpr (std::is_same_v<T, std::string>) {
      return std::make_shared<const std::string>(content);
    } else {
      return content;
    }
  };
  return std::visit(convert, constant);
}

bool is_true(const Value& value) {
  if (const auto* truth = std::get_if<bool>(&value)) return *truth;
  return !std::holds_alternative<Null>(value) && !std::holds_alternative<Error>(value);
}

std::string printed(const Value& value) {
  return std::visit(Printer(), value);
}

std::string dumped(const Value& value) {
  if (const auto* text = std::get_if<Text>(&value)) return '"' + **text + '"';
  const bool is_known =
      std::holds_alternative<long double>(value) || std::holds_alternative<Null>(value);
  return is_known ? printed(value) : "Unknown type";
}

}  // namespace aot::interpreter::atto
