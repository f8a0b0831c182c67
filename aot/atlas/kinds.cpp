#include "aot/atlas/kinds.hpp"

#include "aot/support/unicode.hpp"

namespace aot::atlas {

static_assert([] {
  for (size_t row = 0; row < kKinds.size(); ++row) {
    if (static_cast<size_t>(kKinds[row].kind) != row) return false;
  }
  return true;
}());

std::string describe(Kind kind) {
  const std::string name(kind_name(kind));
  return (name.find_first_of("aei") == 0 ? "an " : "a ") + name;
}

std::optional<Kind> kind_with_code(int64_t code) {
  for (const KindInfo& row : kKinds) {
    if (row.code == code) return row.kind;
  }
  return std::nullopt;
}

std::optional<Kind> kind_named(std::string_view name) {
  if (support::equal_ignoring_case(name, "str")) return Kind::String;
  for (const KindInfo& row : kKinds) {
    if (support::equal_ignoring_case(name, row.name)) return row.kind;
  }
  return std::nullopt;
}

}  // namespace aot::atlas
