// Constants lean towards the edges of their types, and are spelt in every way that a listing
// allows.
#include "tests/fuzz/generator/world.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <map>
#include <utility>

#include "tests/fuzz/generator/atlas_listing.hpp"

namespace fuzz {
namespace {

using aot::atlas::is_float;
using aot::atlas::is_signed;
using aot::atlas::kind_name;

constexpr std::array kStrings = {"",      "a",  "abc",    "a,b,,c",   ",",
                                 " x y ", "42", "straße", "ΟΔΟΣ é€😀", "the quick brown fox"};
constexpr std::array kChars = {0x61, 0x62, 0x2C, 0x30, 0x5A, 0x7F, 0xE9, 0x20AC, 0x1F600};
constexpr std::array kPlainFloats = {"0.5", "1.5", "-2.25", "0.1", "3.75", "1000.001", "-0.125"};
constexpr std::array kEdgeFloats = {
    "0",        "-0",    "inf",    "-inf",       "NaN",
    "16777216", "255.5", "-128.5", "4294967296", "9223372036854775808"};

// About a quarter of the bits are set.
uint64_t sparse_mask(Random& random) {
  const uint64_t half = random.bits();
  return half & random.bits();
}

bool is_legacy_number(Kind kind) {
  return kind == Kind::Int64 || kind == Kind::UInt64 || kind == Kind::Float64;
}

std::string legacy_instruction(std::string_view name, Kind kind) {
  static const std::map<std::string_view, std::string_view> kNames = {{"add", "ADD"},
                                                                      {"sub", "SUB"},
                                                                      {"mul", "MUL"},
                                                                      {"div", "DIV"},
                                                                      {"mod", "MOD"},
                                                                      {"eq", "EQUAL"},
                                                                      {"ne", "NOT_EQUAL"},
                                                                      {"lt", "LESS_THAN"},
                                                                      {"le", "LESS_THAN_EQUAL"},
                                                                      {"gt", "GREATER_THAN"},
                                                                      {"ge", "GREATER_THAN_EQUAL"},
                                                                      {"and", "AND"},
                                                                      {"or", "OR"}};
  static const std::map<Kind, std::string_view> kPrefixes = {{Kind::Int64, "INT"},
                                                             {Kind::UInt64, "UINT"},
                                                             {Kind::Float64, "FLOAT"},
                                                             {Kind::Bool, "BOOL"},
                                                             {Kind::Char, "CHAR"}};
  if (!kNames.contains(name) || !kPrefixes.contains(kind)) return {};
  const bool is_equality = name == "eq" || name == "ne";
  const bool is_logic = name == "and" || name == "or";
  if (!is_equality && (is_logic ? kind != Kind::Bool : !is_legacy_number(kind))) return {};
  return fmt::format("{}_{}", kPrefixes.at(kind), kNames.at(name));
}

}  // namespace

Style::Style(Random& random)
    : has_narrow_types(random.percent(45)),
      has_dynamic_types(random.percent(35)),
      has_reference_chains(random.percent(30)),
      has_value_structs(random.percent(30)),
      whole_percent(random.pick({0U, 0U, 50U, 100U})),
      residue_percent(random.pick({0U, 30U, 100U})),
      fault_permille(random.pick({0U, 0U, 0U, 4U, 10U, 30U})),
      muted_statements(sparse_mask(random)),
      muted_expressions(sparse_mask(random)) {}

World::World(uint64_t seed) : random(seed), style(random) {
  sketch.render = atlas_listing;
  for (const auto& info : aot::atlas::kKinds) types_.push_back({info.kind});
  number_kinds = {Kind::Int64, Kind::UInt64, Kind::Float64};
  for (int count = 0; style.has_narrow_types && count < 3; ++count) {
    number_kinds.push_back(random.pick({Kind::Int8, Kind::Int16, Kind::Int32, Kind::UInt8,
                                        Kind::UInt16, Kind::UInt32, Kind::Float32}));
  }
  for (const Kind kind : number_kinds) palette.push_back(&basic(kind));
  for (const Kind kind : {Kind::Bool, Kind::Char, Kind::String}) {
    if (random.percent(60)) palette.push_back(&basic(kind));
  }
  if (style.has_dynamic_types) {
    palette.insert(palette.end(), {&basic(kAnyNumber), &basic(kAnything)});
  }
}

const Type& World::add_type(Type type) {
  return types_.emplace_back(std::move(type));
}

const Type& World::derived(Kind kind, const Type& inner) {
  const auto found = std::find_if(types_.begin(), types_.end(), [&](const Type& type) {
    return type.kind == kind && type.inner == &inner;
  });
  return found != types_.end() ? *found : add_type({kind, &inner});
}

const Type& World::integer_type() {
  const Type& type = number_type();
  return is_float(type.kind) ? basic(Kind::Int64) : type;
}

bool World::has_literal(const Type& type) {
  if (type.kind == Kind::Array) return has_literal(*type.inner);
  return type.kind != Kind::Struct && type.kind != Kind::Reference;
}

std::string World::literal(const Type& type) {
  switch (type.kind) {
    case kAnything: return random.percent(30) ? "()" : literal(number_type());
    case kAnyNumber: return random.percent(10) ? "()" : literal(number_type());
    case Kind::Bool: return random.percent(50) ? "true" : "false";
    case Kind::Char: return fmt::format("char : U+{:04X}", random.pick(kChars));
    case Kind::String: return fmt::format("str : \"{}\"", random.pick(kStrings));
    case Kind::Function: return fmt::format("function : @{}", random.below(callback_count));
    case Kind::Array: {
      std::string list = "[" + literal(*type.inner);
      while (random.percent(65)) list += ", " + literal(*type.inner);
      return list + "]";
    }
    default: return is_float(type.kind) ? float_literal(type.kind) : integer_literal(type.kind);
  }
}

std::string World::small_literal(Kind kind, int number) {
  const bool is_whole = is_legacy_number(kind) && random.percent(style.whole_percent);
  return is_whole ? std::to_string(number) : fmt::format("{} : {}", kind_name(kind), number);
}

std::string World::integer_literal(Kind kind) {
  if (random.percent(65)) return small_literal(kind, static_cast<int>(random.below(12)));
  const uint64_t power = uint64_t{1} << random.below(aot::atlas::bit_width(kind));
  const uint64_t top = uint64_t{1} << (aot::atlas::bit_width(kind) - 1);
  const uint64_t bits = aot::atlas::wrap_to(
      kind, random.pick<uint64_t>({power, power - 1, power + 1, 0 - power, top, top - 1, top - 3,
                                   UINT64_MAX, 1000003, random.bits()}));
  std::string digits =
      is_signed(kind) ? std::to_string(static_cast<int64_t>(bits)) : std::to_string(bits);
  if (is_legacy_number(kind) && random.percent(style.whole_percent)) return digits;
  return fmt::format("{} : {}", kind_name(kind), digits);
}

std::string World::float_literal(Kind kind) {
  if (random.percent(40)) return small_literal(kind, static_cast<int>(random.below(12)) - 2);
  if (random.percent(5) && random.percent(style.whole_percent)) return "9007199254740993";
  const char* digits = random.percent(85) ? random.pick(kPlainFloats) : random.pick(kEdgeFloats);
  return fmt::format("{} : {}", kind_name(kind), digits);
}

std::string World::instruction(std::string_view name, Kind kind) {
  std::string legacy = legacy_instruction(name, kind);
  if (!legacy.empty() && random.percent(80)) return legacy;
  return fmt::format("{}.{}", name, kind == Kind::String ? "str" : kind_name(kind));
}

std::string World::new_label() {
  return fmt::format("L{}", label_count_++);
}

}  // namespace fuzz
