#include "aot/atlas/signature.hpp"

namespace aot::atlas {

// Unit is zero, a null pointer, or a `null reference` trap.
bool is_mismatch(Kind type, Kind kind) {
  if (type == kAnyValue || kind == Kind::Unit || kind == type) return false;
  if (is_number(type)) return !is_number(kind);
  return !(kContainerKinds.contains(type) && kind == Kind::Reference);
}

std::string describe_expected(Kind type) {
  return is_number(type) ? "a number" : describe(type);
}

}  // namespace aot::atlas
