// Conditions lean towards values that are unknown until run time, since a branch that folds away
// tests nothing else.

#include "tests/fuzz/generator/function_writer.hpp"

namespace fuzz {

void FunctionWriter::condition() {
  const unsigned roll = random_.below(10);
  if (roll < 2) return membership_test();
  comparison();
  if (roll < 5) {
    comparison();
    emit_typed(random_.pick({"and", "or"}), Kind::Bool);
  }
}

void FunctionWriter::comparison() {
  if (related_type_ != nullptr) return related_comparison();
  const Kind other = random_.pick({Kind::Char, Kind::Char, Kind::String, Kind::Bool, Kind::Unit});
  const Kind kind = random_.percent(80) ? world_.number_type().kind : other;
  const Override depth(expression_depth_, expression_depth_ + 1);
  if (kind != Kind::Unit && random_.percent(70)) {
    unknown(kind);
  } else {
    operand(world_.basic(kind));
  }
  operand(world_.basic(kind));
  const bool is_ordered = kind != Kind::Bool && kind != Kind::Unit && random_.percent(60);
  emit_typed(is_ordered ? random_.pick({"lt", "le", "gt", "ge"}) : random_.pick({"eq", "ne"}),
             kind);
}

// One value against several constants: `x >= 3 && x < 9`, or `x == 1 || x == 5 || x == 6`.
void FunctionWriter::membership_test() {
  const Type& type = world_.integer_type();
  const bool is_union = random_.percent(50);
  const bool is_range = random_.percent(50);
  unknown(type.kind);
  const Variable value = reserve(type);
  emit({value.store()});
  const unsigned count = is_range ? 2 : random_.between(2, 5);
  for (unsigned test = 0; test < count; ++test) {
    emit({value.load(), "push " + world_.literal(type)});
    const char* bound = test == 0 ? random_.pick({"gt", "ge"}) : random_.pick({"lt", "le"});
    const char* equality = is_union ? "eq" : "ne";
    emit_typed(is_range ? bound : equality, type.kind);
    if (test > 0) emit_typed(is_union ? "or" : "and", Kind::Bool);
  }
}

void FunctionWriter::only_if(const Action& then) {
  const std::string skip = world_.new_label();
  const auto test = [&] {
    if (random_.percent(75)) return condition();
    expression(random_.percent(75) ? world_.basic(Kind::Bool) : world_.number_type());
  };
  as_fragment(test, "push true");
  emit({"JMP_Z " + skip});
  in_scope(then);
  emit({skip + ":"});
}

bool FunctionWriter::by_condition(const Type& type) {
  if (type.kind == Kind::Bool) condition();
  return type.kind == Kind::Bool;
}

// A branch around one cheap assignment, which may become a conditional move.
bool FunctionWriter::selection() {
  const Variable target = random_.pick(variables_);
  if (!target.is_writable) return false;
  const Override depth(expression_depth_, kLeafDepth - 1);
  only_if([&] {
    expression(*target.type);
    emit({target.store()});
  });
  return true;
}

}  // namespace fuzz
