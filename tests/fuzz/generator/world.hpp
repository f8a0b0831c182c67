// What the functions of one generated module share: its style, its types and its callees.
//
// The bytecode has no types, but the generator does. They keep a program from trapping at once,
// and give inference single kinds to find. An array is never empty and no object is null, unless
// the style plants a fault.
#pragma once

#include <cstdint>
#include <deque>
#include <string>
#include <string_view>
#include <vector>

#include "aot/atlas/kinds.hpp"
#include "tests/fuzz/generator/random.hpp"
#include "tests/fuzz/generator/sketch.hpp"

namespace fuzz {

using aot::atlas::Kind;

// Two types whose values change kind as the program runs. They borrow the names of kinds that no
// variable has as its type.
inline constexpr Kind kAnyNumber = Kind::Whole;
inline constexpr Kind kAnything = Kind::Unit;

// A linked struct begins with these two fields, which only list statements touch.
inline constexpr unsigned kHasNextField = 0;
inline constexpr unsigned kNextField = 1;
inline constexpr unsigned kLinkFieldCount = 2;

struct Type {
  Kind kind;
  const Type* inner = nullptr;         // An element, a referent, or a function's result.
  std::vector<const Type*> members{};  // Fields, or a function's parameters.
  unsigned number = 0;                 // Of a struct.
  bool is_linked = false;
  // A struct whose members begin with those of this one, and so may stand in for it.
  const Type* base = nullptr;

  unsigned first_member_field() const { return is_linked ? kLinkFieldCount : 0; }
};

struct Callee {
  std::string name;
  std::vector<const Type*> parameters;
  const Type* result = nullptr;
  bool is_recursive = false;  // Then the first parameter is an int64 that bounds the depth.
  bool is_tiny = false;       // Enough to be inlined into itself.
  uint64_t cost = 0;          // Roughly, in instructions run.
};

// Each seed turns features on and off, since a program with all of them hides most optimisations.
struct Style {
  explicit Style(Random& random);

  bool has_narrow_types;
  bool has_dynamic_types;
  bool has_reference_chains;
  bool has_value_structs;     // A struct is built anew wherever one is passed, stored or returned.
  unsigned whole_percent;     // Constants written without a type.
  unsigned residue_percent;   // Statements that leave a value behind.
  unsigned fault_permille;    // Chances to trap that are taken.
  uint64_t muted_statements;  // A bit for each row of the tables of forms.
  uint64_t muted_expressions;
};

class World {
 public:
  explicit World(uint64_t seed);

  const Type& basic(Kind kind) const { return types_[static_cast<size_t>(kind)]; }
  const Type& add_type(Type type);
  const Type& array_of(const Type& element) { return derived(Kind::Array, element); }
  const Type& reference_to(const Type& referent) { return derived(Kind::Reference, referent); }

  const Type& any_type() { return *random.pick(palette); }
  const Type& number_type() { return basic(random.pick(number_kinds)); }
  const Type& integer_type();

  // Of a scalar, a string, a function, or an array of those.
  std::string literal(const Type& type);
  static bool has_literal(const Type& type);
  std::string small_literal(Kind kind, int number);
  // `name` is a typed instruction's; the release 0.7.3 mnemonic is chosen at times.
  std::string instruction(std::string_view name, Kind kind);
  std::string new_label();

  Random random;
  Style style;
  Sketch sketch;
  std::vector<Kind> number_kinds;
  std::vector<const Type*> palette;     // The types that variables may have.
  std::vector<const Type*> structs;     // Those whose constructors are finished.
  std::vector<Callee> callees;          // Finished functions, so that calls cannot form a cycle.
  unsigned callback_count = 0;          // Function values name the first so many.
  const Type* callback_type = nullptr;  // Of those, once they are finished.

 private:
  const Type& derived(Kind kind, const Type& inner);
  std::string integer_literal(Kind kind);
  std::string float_literal(Kind kind);

  std::deque<Type> types_;
  unsigned label_count_ = 0;
};

}  // namespace fuzz
