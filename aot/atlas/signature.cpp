#include "aot/atlas/signature.hpp"

namespace aot::atlas {
namespace {

struct NeedInfo {
  std::string_view description;
  KindSet accepted;  // Besides unit, which is zero, a null pointer, or a `null reference` trap.
};

constexpr KindSet kReadAsNumbers =
    kNumberTypes | KindSet{Kind::Bool, Kind::Char, Kind::Whole, Kind::NegativeWhole};

constexpr std::array<NeedInfo, static_cast<size_t>(Need::ExternPtr) + 1> kNeeds{{
    {"a value", {}},
    {"a number", kReadAsNumbers},
    {"a string", {Kind::String, Kind::Reference}},
    {"an array", {Kind::Array, Kind::Reference}},
    {"a struct", {Kind::Struct, Kind::Reference}},
    {"a reference", {Kind::Reference}},
    {"a function", {Kind::Function}},
    {"an extern_ptr", {Kind::ExternPtr}},
}};

}  // namespace

bool is_mismatch(Need need, Kind kind) {
  return need != Need::Any && kind != Kind::Unit &&
         !kNeeds[static_cast<size_t>(need)].accepted.contains(kind);
}

std::string_view describe(Need need) {
  return kNeeds[static_cast<size_t>(need)].description;
}

Need need_for(Kind type) {
  switch (type) {
    case Kind::Unit: return Need::Any;
    case Kind::String: return Need::String;
    case Kind::ExternPtr: return Need::ExternPtr;
    default: return Need::Number;
  }
}

}  // namespace aot::atlas
