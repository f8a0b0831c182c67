// A program is statements, then subroutines. %c counts the turns of the innermost loop, and those
// of the loops around it wait on the stack. So only outside them may a statement be unbalanced.

#include "tests/fuzz/svm/generator.hpp"

#include <utility>

#include "tests/fuzz/svm/writer.hpp"

namespace fuzz::svm {
namespace {

using aot::svm::name_of;

constexpr unsigned kMaxNesting = 3;

class Generator : Writer {
 public:
  explicit Generator(uint64_t seed) : Writer(seed) {
    const auto offer = [&](unsigned percent, std::initializer_list<Statement> statements) {
      if (random.percent(percent)) menu_.insert(menu_.end(), statements);
    };
    using G = Generator;
    offer(100, {&G::show, &G::show, &G::assign, &G::assign, &G::branch, &G::loop, &G::accumulate});
    offer(60, {&G::leave_residue, &G::use_residue, &G::drain});
    offer(50, {&G::strings, &G::bytes});
    offer(35, {&G::move_sp, &G::move_sp});
    offer(35, {&G::call});
    offer(30, {&G::skip_by_register});
    offer(30, {&G::jump_into_a_run, &G::skip_by_register});
    offer(10, {&G::anything, &G::fill});
  }

  Sketch run() && {
    subroutine_count_ = random.between(1, 3);
    for (unsigned count = random.between(5, 20); count > 0; --count) statement();
    line("SP");
    print(Type::Usize);
    line("HALT");
    for (is_balanced_ = true, nesting_ = 1; first_callable_ < subroutine_count_; line("RET")) {
      line("f{}:", first_callable_++);
      block();
    }
    sketch.render = joined;
    return std::move(sketch);
  }

 private:
  using Statement = void (Generator::*)();

  void statement() {
    const size_t begin = sketch.code.size();
    (this->*(nesting_ < kMaxNesting ? random.pick(menu_) : &Generator::assign))();
    sketch.fragments.push_back({begin, sketch.code.size()});
  }

  void block() {
    ++nesting_;
    for (unsigned count = random.between(1, 3); count > 0; --count) statement();
    --nesting_;
  }

  void balanced_block() {
    const bool was_balanced = std::exchange(is_balanced_, true);
    block();
    is_balanced_ = was_balanced;
  }

  void print(Type type) {
    typed("TYPE", type);
    if (random.percent(10)) {
      line("REG u8 %a\nCOPY u8\nXOR u8\nADD u8");  // The same code, but not as a constant.
    }
    line("EXT 0\nPUSH \"\\n\"\nTYPE str\nEXT 0");
  }

  void show() {
    const Type type = any_type();
    value(type);
    if (random.percent(20)) balanced_block();
    print(type);
  }

  void assign() {
    const char* name = random.pick({"a", "b"});
    if (random.percent(15)) return line("MOV i64 %{} {}", name, static_cast<int>(random.bits()));
    const Type type = any_type();
    value(type);
    line("POP {} %{}", name_of(type), name);
  }

  void branch() {
    const std::string other = new_label();
    const std::string end = new_label();
    value(Type::Bool);
    line("JZ .{}", other);
    block();
    line("JMP .{}\n{}:", end, other);
    if (random.percent(50)) block();
    line("{}:", end);
  }

  template <class Body>
  void repeat(unsigned turns, Body body) {
    const std::string top = new_label();
    const std::string test = new_label();
    line("MOV u8 %c {}", turns);
    if (random.percent(10)) {
      value(Type::Bool);
      line("JZ .{}", test);  // A second way in.
    }
    line("{}:", top);
    ++loop_depth_;
    body();
    --loop_depth_;
    line("{}:\nREG u8 %c\nDEC u8\nCOPY u8\nPOP u8 %c", test);
    line("JNZ .{}", top);
  }

  void loop() {
    if (loop_depth_ == 0 && !is_balanced_) return repeat(random.between(1, 9), [&] { block(); });
    line("REG u8 %c");
    repeat(random.between(1, 5), [&] { balanced_block(); });
    line("POP u8 %c");
  }

  void accumulate() {
    const Type type = any_type();
    line("REG u8 %c");
    value(type);
    if (random.percent(30)) line("PUSH \"spill\"\nPOP str");
    repeat(random.between(1, 12), [&] {
      operation(type, 1);
      if (random.percent(30)) balanced_block();
    });
    print(type);
    line("POP u8 %c");
  }

  void leave_residue() {
    if (is_balanced_) return show();
    for (unsigned count = random.pick({1, 1, 2, 3, 40}); count > 0; --count) value(any_type());
  }

  void use_residue() {
    if (is_balanced_) return show();
    const Type type = integer_type();
    const std::string skip = new_label();
    if (random.percent(95)) line("SP\nPUSH usize {}\nLT usize\nJNZ .{}", size_of(type), skip);
    operation(type, 1);
    if (random.percent(70)) print(type);
    line("{}:", skip);
  }

  void drain() {
    if (is_balanced_) return show();
    const std::string top = new_label();
    const std::string end = new_label();
    line("{}:\nSP\nPUSH usize {}\nLT usize\nJNZ .{}", top, random.between(16, 40), end);
    typed("ADD", integer_type());
    line("JMP .{}\n{}:", top, end);
  }

  void fill() {
    if (is_balanced_ || loop_depth_ != 0) return show();
    const Type type = any_type();
    repeat(random.between(100, 140), [&] { value(type); });
  }

  void text() {
    const char* two_in_one = is_balanced_ ? "" : "one\\0two";
    line("PUSH \"{}\"", random.pick({"", "a", "olá", "seven77", two_in_one,
                                     "a text that is too long for a few stores"}));
    if (!random.percent(30)) return;
    value(Type::U8);
    line("PUSH u8 {}\nAND u8\nPUSH u8 64\nOR u8", random.percent(97) ? 63 : 255);
  }

  void strings() {
    text();
    if (random.percent(30)) balanced_block();
    switch (random.below(5)) {
      case 0:
        line("COPY str");
        print(Type::Str);
        return print(Type::Str);
      case 1:
        text();
        line("NEQ str");
        return print(Type::Bool);
      case 2: return line("POP str{}", random.percent(15) ? " %a" : "");
      default: return print(Type::Str);
    }
  }

  void bytes() {
    const auto push = [&] { line("PUSH u8 72 {} 10 0 0 0 0 0 0 0", random.between(104, 105)); };
    push();
    line("COPY bytes");
    print(Type::Bytes);
    if (random.percent(50)) return line("POP bytes");
    push();
    line("NEQ bytes");
    print(Type::Bool);
  }

  void move_sp() {
    const Type lower = any_type();
    const Type upper = integer_type();
    const uint32_t size = size_of(upper);
    value(lower);
    value(upper);
    switch (random.below(5)) {
      case 0:  // The upper value slides down.
        line("MSP -{}\nPOP {} %a\nMSP {}", size, name_of(lower), size);
        return print(upper);
      case 1:  // It is overwritten, in pieces and across joins.
        line("MSP -{}", size);
        value(upper);
        break;
      case 2: line("MSP {}\nMSP -{}", size, random.percent(95) ? size : size - 1); break;
      case 3:  // The type comes from above sp, and the byte under sp takes its place.
        line("PUSH u8 7\nTYPE {}\nMSP -1\nEXT 0\nMSP 1", name_of(upper));
        print(Type::U8);
        return print(lower);
      default:  // A part is overwritten.
        line("MSP -{}\nPUSH u8 5\nMSP {}", size, size - 1);
    }
    print(upper);
    print(lower);
  }

  void call() {
    if (first_callable_ == subroutine_count_) return assign();
    line("CALL .f{}", random.between(first_callable_, subroutine_count_ - 1));
  }

  void skip_by_register() {
    const std::string end = new_label();
    const std::string chosen = new_label();
    line("MOV usize %addr .{}", end);
    if (random.percent(30)) {
      const std::string body = new_label();
      value(Type::Bool);
      line("JZ .{}\nMOV usize %addr .{}\n{}:\nGOTO\n{}:", chosen, body, chosen, body);
    } else {
      value(Type::Bool);
      line("{}", random.pick({"GZ", "GNZ"}));
    }
    block();
    line("{}:", end);
  }

  void jump_into_a_run() {
    const Type type = integer_type();
    const std::string run = new_label();
    value(type);
    value(Type::Usize);
    line("PUSH usize 3\nAND usize\nPUSH usize .{}\nADD usize\nPOP usize %addr\nGOTO", run);
    line("{}:", run);
    for (int count = 0; count < 3; ++count) typed(random.pick({"INC", "NOT", "NEG"}), type);
    print(type);
  }

  // Most of these trap.
  void anything() {
    if (is_balanced_ || loop_depth_ != 0) return show();
    line("{}", random.pick({"RET", "EXT 0", "EXT 1", "EQ bool", "REG str %a", "POP u8 %5", "NOP",
                            "MSP -3", "MSP 1000", "COPY str", "POP bytes", "NEQ str", "INC isize",
                            "PUSH bytes", "JMP 100000", "POP u64"}));
  }

  std::vector<Statement> menu_;
  unsigned nesting_ = 0;
  unsigned loop_depth_ = 0;
  bool is_balanced_ = false;
  unsigned subroutine_count_ = 0;
  unsigned first_callable_ = 0;  // A subroutine calls only later ones.
};

}  // namespace

Sketch generate(uint64_t seed) {
  return Generator(seed).run();
}

}  // namespace fuzz::svm
