// Code in which a few integers of one type are copied, nudged and compared, with each other and
// with a few constants, under every kind of control flow. Then one comparison often says something
// of another, and an optimiser that concludes too much prints the wrong answer.

#include <array>

#include "tests/fuzz/generator/function_writer.hpp"

namespace fuzz {

bool FunctionWriter::related_integers() {
  const Type& type = world_.integer_type();
  in_scope([&] {
    std::vector<Variable> related;
    for (unsigned count = random_.between(2, 4); count > 0; --count) {
      leaf(type);
      related.push_back(reserve(type));
      emit({related.back().store()});
    }
    variables_ = std::move(related);
    cursors_.clear();
    const Override mode(related_type_, &type);
    const Override depth(statement_depth_, 0);
    statements(random_.between(2, 4));
  });
  return true;
}

void FunctionWriter::related_statement() {
  using Self = FunctionWriter;
  static constexpr auto kSimple = std::to_array<Form<>>({
      {12, &Self::related_assignment},
      {2, &Self::related_extreme},
      {8, &Self::related_printing},
      {1, &Self::early_exit},
  });
  static constexpr auto kCompound = std::to_array<Form<>>({
      {8, &Self::branch},
      {2, &Self::counted_loop},
      {1, &Self::wrapping_loop},
      {3, &Self::tangle},
  });
  const bool may_nest =
      has_room() && statement_depth_ < kDeepestStatement && random_.percent(90 / statement_depth_);
  if (!(may_nest && write_some_form(kCompound, 0))) write_some_form(kSimple, 0);
}

Lines FunctionWriter::related_term() {
  const Kind kind = related_type_->kind;
  const Variable variable = random_.pick(variables_);
  if (variable.type != related_type_ || random_.percent(20)) {
    return {small(kind, random_.pick({0U, 2U, 8U, 8U}))};
  }
  if (random_.percent(80)) return {variable.load()};
  return {variable.load(), world_.instruction(random_.pick({"inc", "dec"}), kind)};
}

void FunctionWriter::related_comparison() {
  emit(related_term());
  emit(related_term());
  emit_typed(random_.pick({"lt", "lt", "le", "gt", "ge", "eq", "ne"}), related_type_->kind);
}

bool FunctionWriter::related_assignment() {
  const Kind kind = related_type_->kind;
  const Variable target = random_.pick(variables_);
  if (!target.is_writable) return false;
  const unsigned roll = random_.below(10);
  emit(roll < 2 ? Lines{"extern input", "extern str_len", cast_to(kind)} : related_term());
  if (roll == 2 || roll == 3) {
    emit(related_term());
    emit_typed(random_.pick({"add", "sub", "and"}), kind);
  } else if (roll == 4) {
    emit({small(kind, random_.pick({1U, 2U, 8U}))});
    emit_typed(random_.pick({"div", "mod", "shr"}), kind);
  }
  emit({target.store()});
  return true;
}

// if x < y { x = y }
bool FunctionWriter::related_extreme() {
  const Variable target = random_.pick(variables_);
  if (!target.is_writable) return false;
  const Lines other = related_term();
  const std::string skip = world_.new_label();
  emit(Lines{target.load()} + other);
  emit_typed(random_.pick({"lt", "le", "gt", "ge"}), related_type_->kind);
  emit(Lines{"JMP_Z " + skip} + other + Lines{target.store(), skip + ":"});
  return true;
}

bool FunctionWriter::related_printing() {
  if (random_.percent(75)) {
    related_comparison();
  } else {
    emit(related_term());
  }
  print_top();
  return true;
}

}  // namespace fuzz
