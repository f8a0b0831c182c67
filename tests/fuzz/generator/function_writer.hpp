// Writes the body of one function. Its parts are in the files that the comments below name.
//
// Every loop has a counter that nothing else can write, and every call goes to a finished function
// or spends a depth argument, so programs terminate.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>
#include <vector>

#include "tests/fuzz/generator/world.hpp"

namespace fuzz {

struct Variable {
  unsigned slot;
  const Type* type;
  bool is_writable = false;
  bool is_addressable = false;  // A reference to it may be kept, so its slot is never reused.

  std::string load() const { return "LOAD_VAR @" + std::to_string(slot); }
  std::string store() const { return "STORE_VAR @" + std::to_string(slot); }
  std::string address() const { return "LOAD_VAR_ADDR @" + std::to_string(slot); }
};

// A variable, element, field or referent. `operands` hold no label, so they can be repeated.
struct Place {
  const Type* type;
  Lines operands;
  std::string load;
  std::string store;
  std::string address;
  bool is_writable = true;
  bool is_addressable = true;
};

// While a loop runs, `index` and the next `margin` indexes lie within the array in a slot.
struct Cursor {
  Variable array;
  Lines index;
  unsigned margin = 0;
};

class FunctionWriter {
 public:
  using Action = std::function<void()>;

  FunctionWriter(World& world, const Callee& self);

  // bodies.cpp
  // These return the function's cost. A recursive one calls `partner`, which may be itself.
  uint64_t write_plain();
  uint64_t write_recursive(const Callee& partner);
  uint64_t write_constructor(const Type& structure);
  void write_main();

 private:
  enum class Use { Read, Write, Address };

  struct LoopLabels {
    std::string next;
    std::string done;
  };

  // One way to write something. It returns false, having written nothing, if it does not apply.
  template <class... Arguments>
  struct Form {
    unsigned weight;
    bool (FunctionWriter::*write)(Arguments...);
  };

  // `muted` has a bit set for each form that may not be chosen.
  template <class Forms, class... Arguments>
  bool write_some_form(const Forms& forms, uint64_t muted, const Arguments&... arguments) {
    unsigned total = 0;
    for (const auto& form : forms) total += form.weight;
    for (int attempt = 0; attempt < kAttempts; ++attempt) {
      size_t index = 0;
      for (unsigned roll = random_.below(total); roll >= forms[index].weight; ++index) {
        roll -= forms[index].weight;
      }
      if ((muted >> index & 1) == 0 && (this->*forms[index].write)(arguments...)) return true;
    }
    return false;
  }

  static constexpr int kAttempts = 8;
  static constexpr unsigned kMaxLength = 24;  // Of most arrays.
  static constexpr unsigned kLeafDepth = 4;   // Of expressions.
  static constexpr unsigned kDeepestStatement = 4;
  // The first two forms of expression.
  static constexpr uint64_t kPlacesAndArithmetic = 0b11;

  // function_writer.cpp
  void emit(const Lines& lines);
  // Lets the shrinker cut what `write` emits, and put the substitute in its place.
  void as_fragment(const Action& write, std::string substitute = {});
  void emit_typed(std::string_view name, Kind kind) { emit({world_.instruction(name, kind)}); }
  std::string small(Kind kind, unsigned number);
  void print_top();
  bool plants_fault();
  bool can_repeat(unsigned times) const;
  bool has_room() const;
  void in_scope(const Action& action);
  void holding_operands(const Action& action);
  Variable reserve(const Type& type, bool is_addressable = false);
  // These take the value from the stack.
  Variable bind(const Type& type);
  Variable bind_constant(const Type& type);

  // bodies.cpp
  void write_result();
  void write_recursion(const Callee& partner);
  void call_partner(const Callee& partner, unsigned descent);

  // places.cpp
  std::optional<Place> find_place(Use use, const std::function<bool(const Type&)>& accepts);
  std::optional<Place> find_place(Use use, const Type& type);
  std::optional<Place> descend(const Place& place);
  Place cursor_place(const Cursor& cursor);
  Place cursor_place(const Cursor& cursor, unsigned offset);
  Lines container_of(const Place& place);
  Lines index_into(const Lines& container);
  void load(const Place& place);
  void store(const Place& place, const Action& value);

  // expressions.cpp
  void expression(const Type& type);
  void expression(Kind kind) { expression(world_.basic(kind)); }
  void typed_expression(const Type& type);
  void leaf(const Type& type);
  void ill_typed_expression();
  void operand(const Type& type);
  void unknown(Kind kind);
  void bounded(Kind kind, unsigned limit);
  void divisor(Kind kind);
  void combine(const Type& type);
  void arguments(std::span<const Type* const> parameters);
  bool call(const Callee& callee);
  bool by_place(const Type& type);
  bool by_arithmetic(const Type& type);
  bool by_division(const Type& type);
  bool by_unary(const Type& type);
  bool by_cast(const Type& type);
  bool by_builtin(const Type& type);
  bool by_call(const Type& type);
  bool by_indirect_call(const Type& type);
  bool by_choice(const Type& type);
  bool by_shuffle(const Type& type);
  bool by_memory_builtin(const Type& type);

  // conditions.cpp
  void condition();
  void comparison();
  void membership_test();
  void only_if(const Action& then);
  bool by_condition(const Type& type);
  bool selection();

  // objects.cpp
  bool by_construction(const Type& type);
  bool by_extension(const Type& type);
  bool by_slicing(const Type& type);
  Variable some_length(unsigned longest);
  void new_array(const Type& type);
  Variable filled_array(const Type& type, const Lines& length);
  bool held_fill();
  bool container_or_reference();
  void new_struct(const Type& type);
  void new_reference(const Type& type);
  void link(const Variable& from, const Variable& to);
  bool list_building();
  bool list_walk();

  // text.cpp
  void padded_string();
  bool by_text(const Type& type);
  bool string_store();

  // statements.cpp
  void statements(unsigned count);
  void block();
  void statement();
  void any_statement();
  bool declaration();
  bool assignment();
  bool update();
  bool exchange();
  bool printing();
  bool call_statement();
  bool deletion();
  bool branch();
  bool dispatch();
  bool early_exit();
  bool pressure();
  bool residue_join();
  bool dead_union_arm();

  // loops.cpp
  struct Range {
    Kind kind;
    Lines first;
    Lines limit;  // Run before every trip.
    std::string_view test = "lt";
    std::string_view advance = "add";
    unsigned step = 1;
    unsigned trips = kMaxLength;  // About the most that there can be.
  };
  // `test` holds no label. A `continue` in the body leads to `advance`.
  void repeat_while(const Lines& test, unsigned trips, const Action& body, const Action& advance);
  void loop(const Range& range, const std::function<void(const Variable&)>& body);
  Range upward(Kind kind, Lines limit);
  Lines length_of(const Variable& array);
  Variable some_array(const Type& element);
  Lines sometimes_disguised(const Lines& number);
  void kernel();
  void kernel_statement();
  void recurrence(const Cursor& cursor);
  bool counted_loop();
  bool wrapping_loop();
  bool array_loop();
  bool parallel_arrays_loop();
  bool grid_loop();
  bool tangle();

  // searches.cpp
  bool sentinel_search();
  bool binary_search();
  bool meeting_indexes();

  // related_integers.cpp
  bool related_integers();
  void related_statement();
  Lines related_term();
  void related_comparison();
  bool related_assignment();
  bool related_extreme();
  bool related_printing();

  World& world_;
  Random& random_;
  const Callee& self_;
  size_t first_line_;
  std::vector<Variable> variables_;
  std::vector<Cursor> cursors_;
  std::vector<LoopLabels> loops_;
  std::vector<unsigned> free_slots_;
  std::vector<unsigned> scoped_slots_;
  unsigned slot_count_ = 0;
  unsigned fault_permille_;
  unsigned expression_depth_ = 0;
  unsigned statement_depth_ = 0;
  bool holds_operands_ = false;         // Then residue would bury them.
  const Type* related_type_ = nullptr;  // Within related_integers().
  uint64_t repetitions_ = 1;
  uint64_t cost_ = 0;
};

// Gives a variable another value until the end of the block.
template <class T>
class Override {
 public:
  Override(T& variable, std::type_identity_t<T> value)
      : variable_(variable), saved_(std::exchange(variable, std::move(value))) {}
  Override(const Override&) = delete;
  Override& operator=(const Override&) = delete;
  ~Override() { variable_ = std::move(saved_); }

 private:
  T& variable_;
  T saved_;
};

inline Lines operator+(Lines left, const Lines& right) {
  left.insert(left.end(), right.begin(), right.end());
  return left;
}

inline std::string cast_to(Kind kind) {
  return "CAST_TO " + std::string(aot::atlas::kind_name(kind));
}

inline std::string on_field(const std::string& mnemonic, unsigned field) {
  return mnemonic + " #" + std::to_string(field);
}

Place place_of(const Variable& variable);

}  // namespace fuzz
