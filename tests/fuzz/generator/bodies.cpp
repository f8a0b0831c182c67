// The outlines of whole functions: plain ones, recursive ones, constructors and `main`.

#include <array>
#include <span>
#include <string>
#include <vector>

#include "tests/fuzz/generator/function_writer.hpp"

namespace fuzz {
namespace {

constexpr unsigned kVariablesShown = 8;
constexpr std::array kInputKinds = {Kind::UInt64, Kind::Int64, Kind::Float64};

enum class Recursion : uint8_t { Tail, Accumulating, Branching, WorkAfterCall, JumpToStart };

}  // namespace

uint64_t FunctionWriter::write_plain() {
  statements(random_.below(4));
  write_result();
  return cost_;
}

uint64_t FunctionWriter::write_recursive(const Callee& partner) {
  const Override depth(expression_depth_, self_.is_tiny ? kLeafDepth - 1 : 0);
  const std::string deeper = world_.new_label();
  emit({variables_.front().load(), small(Kind::Int64, 0)});
  emit_typed("le", Kind::Int64);
  emit({"JMP_Z " + deeper});
  expression(*self_.result);
  emit({"RETURN", deeper + ":"});
  statements(self_.is_tiny ? 0 : random_.between(1, 2));
  write_recursion(partner);
  return cost_;
}

void FunctionWriter::write_recursion(const Callee& partner) {
  const Type& result = *self_.result;
  using enum Recursion;
  const bool branches = self_.is_tiny && random_.percent(40);
  switch (branches ? Branching
                   : random_.pick({Tail, Accumulating, Branching, WorkAfterCall, JumpToStart})) {
    case Tail: call_partner(partner, 1); break;
    case Accumulating:
      expression(result);
      call_partner(partner, 1);
      combine(result);
      break;
    case Branching:
      call_partner(partner, 1);
      call_partner(partner, 2);
      combine(result);
      break;
    case WorkAfterCall:
      call_partner(partner, 1);
      bind(result);
      statements(1);
      expression(result);
      break;
    case JumpToStart:
      emit({"LOAD_VAR @0", "dec.int64", "STORE_VAR @0", "JMP " + self_.name});
      return;
  }
  emit({"RETURN"});
}

void FunctionWriter::call_partner(const Callee& partner, unsigned descent) {
  emit({variables_.front().load(), small(Kind::Int64, descent), "INT_SUB"});
  arguments(std::span(partner.parameters).subspan(1));
  emit({"CALL " + partner.name});
}

uint64_t FunctionWriter::write_constructor(const Type& structure) {
  // With `this` in scope, statements could read a field before it is set.
  variables_.erase(variables_.begin());
  const std::vector<Variable> contents = variables_;
  const bool is_too_large_to_inline = random_.percent(30);
  for (unsigned member = 0; member < contents.size(); ++member) {
    emit({"LOAD_VAR @0", contents[member].load(),
          on_field("SET_FIELD", structure.first_member_field() + member), "push ()"});
    if (is_too_large_to_inline) statements(member == 0 ? 2 : 1);
  }
  emit({"LOAD_VAR @0", "RETURN"});
  return cost_;
}

void FunctionWriter::write_main() {
  for (const Kind kind : kInputKinds) {
    emit({"extern input", cast_to(kind)});
    bind(world_.basic(kind));
  }
  for (const Kind kind : std::span(world_.number_kinds).subspan(kInputKinds.size())) {
    emit({"LOAD_VAR @1", cast_to(kind)});
    bind(world_.basic(kind));
  }
  for (unsigned count = random_.between(1, 3); count > 0; --count) declaration();
  statements(random_.between(2, 7));
  // A function that nothing calls would not be compiled.
  for (const Callee& callee : world_.callees) {
    if ((callee.is_tiny || &callee == &world_.callees.back()) && call(callee)) print_top();
  }
  for (unsigned count = 0; count < kVariablesShown && !variables_.empty(); ++count) {
    as_fragment([&] { emit({variables_.back().load(), "extern println", "POP"}); });
    variables_.pop_back();
  }
  emit({random_.pick({"HALT", "RETURN", "NOOP"})});
}

void FunctionWriter::write_result() {
  if (self_.result != nullptr) {
    expression(*self_.result);
    emit({"RETURN"});
  } else {
    emit(random_.pick<Lines>({{"push ()", "RETURN"}, {"RETURN"}, {"NOOP"}}));
  }
}

}  // namespace fuzz
