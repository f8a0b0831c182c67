// Statements that mostly keep the stack balanced and the types right, so that programs run on, with
// a few that do anything at all. Variables hold numbers, anything, or a loop's count, by their
// index.

#include "tests/fuzz/atto/generator.hpp"

#include <fmt/core.h>

#include <string>
#include <utility>

#include "aot/atto/opcodes.hpp"
#include "tests/fuzz/atto/assemble.hpp"
#include "tests/fuzz/generator/random.hpp"

namespace fuzz::atto {
namespace {

constexpr unsigned kNumberVariables = 18;
constexpr unsigned kFreeVariables = 4;
constexpr unsigned kFirstCounter = kNumberVariables + kFreeVariables;
constexpr unsigned kMaxNesting = 3;

// clang-format off
constexpr const char* kEdgeNumbers[] = {
    "-0", "0.5", "-2.75", "0.0000005", "0.0234375", "2147483648", "4294967296", "-4294967296",
    "3037000500", "9007199254740993", "4611686018427387904", "9223372036854775807",
    "-9223372036854775807", "-9223372036854775808", "9223372036854775808", "18446744073709551615",
    "1e30", "1e400", "1e-4940", "inf", "-inf", "nan"};
constexpr const char* kFunctions[] = {
    "", "RETURN", "DUP MUL RETURN", "SUB RETURN", "ADD DUP RETURN", "DUP DUP", "PRINT", "DUMPSTACK",
    "VALUEVAR RETURN", "CALL RETURN", "CONCAT DUP RETURN", "SWAP IF JMP READLINE DUP RETURN",
    "IF RETURN CLEARSTACK", "PUSHCONST -1 BOOLVALUE RETURN"};
// clang-format on

class AttoGenerator {
 public:
  explicit AttoGenerator(uint64_t seed) : random_(seed) {}

  Sketch run() && {
    for (unsigned variable = 0; variable < number_variables_; ++variable) {
      constant_number();
      variable_access(variable, "SETVAR");
    }
    if (random_.percent(15)) fill_stack();
    for (unsigned count = random_.between(3, 12); count > 0; --count) statement();
    for (unsigned variable = 0; variable < number_variables_; ++variable) {
      variable_access(variable, "VALUEVAR");
      add({"PRINT"});
    }
    add({"DUMPSTACK"});
    sketch_.render = assemble;
    return std::move(sketch_);
  }

 private:
  using Part = void (AttoGenerator::*)();

  void add(const Lines& lines) {
    sketch_.code.insert(sketch_.code.end(), lines.begin(), lines.end());
  }
  void push(int number) { add({fmt::format("number {}", number)}); }
  int between(int lowest, int highest) {
    return lowest + static_cast<int>(random_.below(highest - lowest + 1));
  }
  std::string new_label() { return fmt::format("L{}", label_count_++); }
  void place(const std::string& label) { add({label + ':'}); }
  void variable_access(unsigned variable, const char* opcode) {
    add({"PUSHVAR", std::to_string(variable), opcode});
  }
  unsigned free_variable() { return kNumberVariables + random_.below(kFreeVariables); }

  // Values ----------------------------------------------------------------------------------------

  void constant_number() {
    if (!random_.percent(edge_percent_)) return push(between(-9, 20));
    add({fmt::format("number {}", random_.pick(kEdgeNumbers))});
  }

  void number(unsigned depth = 2) {
    if (depth == 0 || random_.percent(25)) {
      if (random_.percent(45)) return constant_number();
      return variable_access(random_.below(number_variables_), "VALUEVAR");
    }
    number(depth - 1);
    operate(depth - 1);
  }

  // Replaces the number on top with another.
  void operate(unsigned depth) {
    if (random_.percent(5)) return add({"NOT"});
    if (random_.percent(20)) {
      push(random_.pick({1, 2, 3, 8, 10, -1, -7}));
      return add({random_.pick({"DIV", "MOD"})});
    }
    random_.percent(10) ? add({"DUP"}) : number(depth);
    add({random_.pick(
        {"ADD", "ADD", "SUB", "SUB", "MUL", "MUL", "POW", "OR", "AND", "XOR", "CMP"})});
  }

  void condition() {
    if (random_.percent(15)) return any_value();
    number(1);
    number(1);
    add({random_.pick({"EQ", "LT", "GT", "LTE", "GTE"})});
  }

  void text() {
    add({random_.pick({"string ", "string a", "string two words", "READLINE"})});
    if (random_.percent(50)) add({"string +", random_.pick({"NOP", "SWAP"}), "CONCAT"});
  }

  void function() {
    std::string body = random_.pick(kFunctions);
    while (random_.percent(25)) body += fmt::format(" {}", random_.pick(aot::atto::kOpcodes).name);
    add({"function " + body});
  }

  void any_value() {
    switch (random_.below(8)) {
      case 0: return add({random_.pick({"null", "bool 0", "bool 1"})});
      case 1: return text();
      case 2: return function();
      case 3: return variable_access(free_variable(), "NOP");
      case 4: return variable_access(free_variable(), "VALUEVAR");
      case 5:
        number(1);
        number(0);
        return add({random_.pick({"DIV", "DIV", "MOD"})});
      case 6: condition(); return add({"BOOLVALUE"});
      default: return number();
    }
  }

  // Jumps -----------------------------------------------------------------------------------------

  // POW hides an offset from the compiler, and a variable shows it only to its forecast.
  void offset(const std::string& target, const std::string& origin) {
    add({fmt::format("offset {} {}", target, origin)});
    if (random_.percent(computed_percent_)) add({"number 1", "POW"});
    if (!random_.percent(10)) return;
    variable_access(kFirstCounter + kMaxNesting, "SETVAR");
    variable_access(kFirstCounter + kMaxNesting, "VALUEVAR");
  }

  void jump(const std::string& target) {
    const std::string origin = new_label();
    offset(target, origin);
    add({"JMP", origin + ':'});
  }

  void jump_unless(const std::string& target) {
    const std::string origin = new_label();
    offset(target, origin);
    add({"SWAP", "IF", "JMP", origin + ':', "POP"});
  }

  // For a number that is not negative.
  void jump_if_positive(const std::string& target) {
    const std::string origin = new_label();
    add({"number 0", "CMP"});
    offset(target, origin);
    add({"MUL", "JMP", origin + ':'});
  }

  // Statements ------------------------------------------------------------------------------------

  void statement() {
    using G = AttoGenerator;
    constexpr Part kSimple[] = {&G::assign, &G::assign, &G::assign,         &G::show, &G::show,
                                &G::keep,   &G::call,   &G::hold_reference, &G::skip, &G::disturb};
    constexpr Part kCompound[] = {&G::choose, &G::loop, &G::loop, &G::accumulate, &G::over_a_value};
    const size_t begin = sketch_.code.size();
    const bool nests = nesting_ < kMaxNesting && random_.percent(35);
    ++nesting_;
    (this->*(nests ? random_.pick(kCompound) : random_.pick(kSimple)))();
    --nesting_;
    sketch_.fragments.push_back({begin, sketch_.code.size()});
  }

  void block() {
    for (unsigned count = random_.between(1, 3); count > 0; --count) statement();
  }

  void assign() {
    number();
    variable_access(random_.below(number_variables_), "SETVAR");
  }

  void show() {
    any_value();
    add({"PRINT"});
  }

  void keep() {
    any_value();
    variable_access(free_variable(), "SETVAR");
  }

  // The reference outlives a store, and perhaps a merge.
  void hold_reference() {
    variable_access(random_.below(number_variables_), "DUP");
    assign();
    if (random_.percent(40)) add({"bool 1", "IF", "NOP"});
    add({"VALUEVAR", "number 1", "ADD", "SWAP", "SETVAR"});
  }

  void skip() {
    any_value();
    any_value();
    condition();
    add({"IF", "SWAP", "PRINT", "POP"});
  }

  // The null beneath the arguments stands in for a result that is not pushed.
  void call() {
    add({"null"});
    const int count = between(0, 3);
    for (int index = 0; index < count; ++index) random_.percent(75) ? number(1) : any_value();
    push(count);
    function();
    add({"CALL", "PRINT"});
  }

  void disturb() {
    if (!random_.percent(wild_percent_)) return show();
    if (random_.percent(50)) return any_value();
    add({std::string(random_.pick(aot::atto::kOpcodes).name)});
  }

  void choose() {
    const std::string otherwise = new_label();
    const std::string end = new_label();
    condition();
    jump_unless(otherwise);
    block();
    jump(end);
    place(otherwise);
    block();
    place(end);
  }

  template <class Body>
  void repeat(int times, Body body) {
    const unsigned counter = kFirstCounter + (nesting_ + kMaxNesting - 1) % kMaxNesting;
    const std::string header = new_label();
    push(times);
    variable_access(counter, "SETVAR");
    place(header);
    body();
    variable_access(counter, "VALUEVAR");
    add({"number 1", "SUB", "DUP"});
    variable_access(counter, "SETVAR");
    if (random_.percent(20)) return jump_if_positive(header);
    add({"number 0", "LTE"});
    jump_unless(header);
  }

  void loop() {
    repeat(between(1, 6), [&] { block(); });
  }

  void accumulate() {
    number();
    repeat(between(1, 70), [&] { operate(1); });
    add({"PRINT"});
  }

  void over_a_value() {
    const int count = random_.percent(20) ? 14 : 1;
    for (int index = 0; index < count; ++index) any_value();
    block();
    for (int index = 0; index < count; ++index) add({random_.pick({"PRINT", "POP"})});
  }

  void fill_stack() {
    repeat(between(210, 246), [&] { random_.percent(50) ? constant_number() : text(); });
  }

  Random random_;
  const unsigned number_variables_ = random_.pick({2U, 4U, kNumberVariables});
  const unsigned edge_percent_ = random_.pick({0, 10, 50});
  const unsigned computed_percent_ = random_.pick({0, 0, 30});
  const unsigned wild_percent_ = random_.pick({0, 30, 100});
  Sketch sketch_;
  unsigned label_count_ = 0;
  unsigned nesting_ = 0;
};

}  // namespace

Sketch generate(uint64_t seed) {
  return AttoGenerator(seed).run();
}

}  // namespace fuzz::atto
