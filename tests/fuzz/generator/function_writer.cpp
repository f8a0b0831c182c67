#include "tests/fuzz/generator/function_writer.hpp"

#include <fmt/core.h>

#include <array>

namespace fuzz {
namespace {

constexpr uint64_t kMaxRepetitions = 700;
constexpr size_t kRoomyLineCount = 260;
constexpr unsigned kVariablesShown = 8;
constexpr std::array kInputKinds = {Kind::UInt64, Kind::Int64, Kind::Float64};

}  // namespace

FunctionWriter::FunctionWriter(World& world, const Callee& self)
    : world_(world),
      random_(world.random),
      self_(self),
      first_line_(world.sketch.code.size()),
      fault_permille_(world.style.fault_permille) {
  for (const Type* type : self.parameters) {
    const bool is_depth = self.is_recursive && slot_count_ == 0;
    variables_.push_back({slot_count_++, type, !is_depth, !is_depth && random_.percent(30)});
  }
  if (random_.percent(50)) emit({fmt::format("LOCAL_SPACE #{}", random_.below(8))});
}

uint64_t FunctionWriter::write_plain() {
  statements(random_.below(4));
  write_result();
  return cost_;
}

uint64_t FunctionWriter::write_recursive(const Callee& partner) {
  const bool is_small = random_.percent(50);
  const Override depth(expression_depth_, is_small ? kLeafDepth - 1 : 0);
  const std::string deeper = world_.new_label();
  emit({variables_.front().load(), small(Kind::Int64, 0)});
  emit_typed("le", Kind::Int64);
  emit({"JMP_Z " + deeper});
  expression(*self_.result);
  emit({"RETURN", deeper + ":"});
  statements(is_small ? 0 : random_.between(1, 2));
  write_recursion(partner);
  return cost_;
}

void FunctionWriter::write_recursion(const Callee& partner) {
  const Type& result = *self_.result;
  switch (random_.below(5)) {
    case 0: call_partner(partner, 1); break;
    case 1:
      expression(result);
      call_partner(partner, 1);
      combine(result);
      break;
    case 2:
      call_partner(partner, 1);
      call_partner(partner, 2);
      combine(result);
      break;
    case 3:
      call_partner(partner, 1);
      bind(result);
      statements(1);
      expression(result);
      break;
    default: emit({"LOAD_VAR @0", "dec.int64", "STORE_VAR @0", "JMP " + self_.name}); return;
  }
  emit({"RETURN"});
}

void FunctionWriter::call_partner(const Callee& partner, unsigned descent) {
  emit({variables_.front().load(), small(Kind::Int64, descent), "INT_SUB"});
  arguments(std::span(partner.parameters).subspan(1));
  emit({"CALL " + partner.name});
}

uint64_t FunctionWriter::write_constructor(const Type& structure) {
  for (unsigned member = 0; member < structure.members.size(); ++member) {
    emit({"LOAD_VAR @0", variables_[member + 1].load(),
          fmt::format("SET_FIELD #{}", structure.first_member_field() + member), "push ()"});
  }
  // Some are too large to inline. With `this` in scope, they could construct their own type.
  variables_.erase(variables_.begin());
  if (random_.percent(20)) statements(3);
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
  if (!world_.callees.empty() && call(world_.callees.back())) print_top();
  for (unsigned count = 0; count < kVariablesShown && !variables_.empty(); ++count) {
    const size_t begin = world_.sketch.code.size();
    emit({variables_.back().load(), "extern println", "POP"});
    world_.sketch.fragments.push_back({begin, world_.sketch.code.size()});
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

void FunctionWriter::emit(const Lines& lines) {
  Lines& code = world_.sketch.code;
  code.insert(code.end(), lines.begin(), lines.end());
  cost_ += repetitions_ * lines.size();
}

std::string FunctionWriter::small(Kind kind, unsigned number) {
  return "push " + world_.small_literal(kind, static_cast<int>(number));
}

void FunctionWriter::print_top() {
  emit({random_.percent(85) ? "extern println" : "extern print", "POP"});
}

bool FunctionWriter::plants_fault() {
  return random_.below(1000) < fault_permille_;
}

bool FunctionWriter::can_repeat(unsigned times) const {
  return repetitions_ * times <= kMaxRepetitions;
}

bool FunctionWriter::has_room() const {
  return world_.sketch.code.size() - first_line_ < kRoomyLineCount;
}

// The slots of a finished scope are used again, often for values of another kind.
void FunctionWriter::in_scope(const Action& action) {
  const Override variables(variables_, variables_);
  const Override cursors(cursors_, cursors_);
  const Override slots(scoped_slots_, {});
  action();
  free_slots_.insert(free_slots_.end(), scoped_slots_.begin(), scoped_slots_.end());
}

void FunctionWriter::holding_operands(const Action& action) {
  const Override holds(holds_operands_, true);
  const Override loops(loops_, {});
  in_scope(action);
}

Variable FunctionWriter::reserve(const Type& type, bool is_addressable) {
  if (is_addressable) return {slot_count_++, &type, true, true};
  if (free_slots_.empty()) free_slots_.push_back(slot_count_++);
  scoped_slots_.push_back(free_slots_.back());
  free_slots_.pop_back();
  return {scoped_slots_.back(), &type, true, false};
}

Variable FunctionWriter::bind(const Type& type) {
  variables_.push_back(reserve(type, random_.percent(25)));
  emit({variables_.back().store()});
  return variables_.back();
}

Variable FunctionWriter::bind_constant(const Type& type) {
  variables_.push_back({reserve(type).slot, &type});
  emit({variables_.back().store()});
  return variables_.back();
}

}  // namespace fuzz
