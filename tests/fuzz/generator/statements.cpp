// A statement leaves the operand stack as it found it, apart from residue.

#include <array>

#include "tests/fuzz/generator/function_writer.hpp"

namespace fuzz {
namespace {

constexpr unsigned kDeadArmFaultPermille = 300;

bool is_any_type(const Type&) {
  return true;
}

bool is_arithmetic_type(const Type& type) {
  return aot::atlas::kNumberTypes.contains(type.kind) || type.kind == kAnyNumber;
}

}  // namespace

void FunctionWriter::statements(unsigned count) {
  for (; count > 0; --count) statement();
}

void FunctionWriter::block() {
  in_scope([&] { statements(random_.between(1, has_room() ? 3 : 1)); });
}

void FunctionWriter::statement() {
  const Override depth(statement_depth_, statement_depth_ + 1);
  as_fragment([&] {
    if (related_type_ != nullptr) return related_statement();
    any_statement();
    if (!holds_operands_ && random_.percent(world_.style.residue_percent)) emit({"push ()"});
  });
}

void FunctionWriter::any_statement() {
  using Self = FunctionWriter;
  static constexpr auto kSimple = std::to_array<Form<>>({
      {8, &Self::declaration},
      {10, &Self::assignment},
      {12, &Self::update},
      {2, &Self::exchange},
      {5, &Self::printing},
      {6, &Self::call_statement},
      {1, &Self::deletion},
      {2, &Self::string_store},
      {2, &Self::early_exit},
      {1, &Self::residue_join},
      {5, &Self::selection},
  });
  static constexpr auto kCompound = std::to_array<Form<>>({
      {10, &Self::branch},
      {4, &Self::dispatch},
      {3, &Self::pressure},
      {2, &Self::dead_union_arm},
      {7, &Self::counted_loop},
      {2, &Self::wrapping_loop},
      {10, &Self::array_loop},
      {5, &Self::parallel_arrays_loop},
      {2, &Self::grid_loop},
      {4, &Self::held_fill},
      {8, &Self::container_or_reference},
      {3, &Self::tangle},
      {5, &Self::sentinel_search},
      {2, &Self::binary_search},
      {2, &Self::meeting_indexes},
      {5, &Self::related_integers},
      {10, &Self::list_building},
      {4, &Self::list_walk},
  });
  const uint64_t muted = world_.style.muted_statements;
  const bool may_nest =
      has_room() && statement_depth_ < kDeepestStatement && random_.percent(60 / statement_depth_);
  if (!(may_nest && write_some_form(kCompound, muted >> kSimple.size())) &&
      !write_some_form(kSimple, muted)) {
    printing();
  }
}

bool FunctionWriter::declaration() {
  const Type& type = world_.any_type();
  expression(type);
  bind(type);
  return true;
}

bool FunctionWriter::assignment() {
  const std::optional<Place> place = find_place(Use::Write, is_any_type);
  if (place) store(*place, [&] { expression(*place->type); });
  return place.has_value();
}

bool FunctionWriter::update() {
  const std::optional<Place> place = find_place(Use::Write, is_arithmetic_type);
  if (!place) return false;
  store(*place, [&] {
    load(*place);
    expression(*place->type);
    combine(*place->type);
  });
  return true;
}

bool FunctionWriter::exchange() {
  const std::optional<Place> left = find_place(Use::Write, is_any_type);
  const std::optional<Place> right = left ? find_place(Use::Write, *left->type) : std::nullopt;
  if (!right) return false;
  if (random_.percent(50)) {
    emit(left->operands + Lines{left->address} + right->operands + Lines{right->address});
    emit({"extern swap", "POP"});
    return true;
  }
  load(*left);
  const Variable kept = bind_constant(*left->type);
  store(*left, [&] { load(*right); });
  store(*right, [&] { emit({kept.load()}); });
  return true;
}

bool FunctionWriter::printing() {
  // Whole structures printed in a hot loop would drown everything else.
  operand(can_repeat(kMaxLength) ? world_.any_type() : world_.number_type());
  print_top();
  return true;
}

bool FunctionWriter::call_statement() {
  if (world_.callees.empty()) return false;
  const Type* callback = world_.callback_type;
  if (callback != nullptr && random_.percent(50) && by_indirect_call(*callback->inner)) {
    bind(*callback->inner);
    return true;
  }
  const Callee& callee = world_.callees[random_.below(world_.callees.size())];
  if (!call(callee)) return false;
  if (callee.result != nullptr && random_.percent(70)) {
    bind(*callee.result);
  } else {
    emit({"POP"});
  }
  return true;
}

bool FunctionWriter::deletion() {
  const std::optional<Place> place = find_place(Use::Read, is_any_type);
  if (!place) return false;
  emit(place->operands);
  emit(random_.pick<Lines>({{place->load, "DELETE_OBJ"},
                            {place->address, "extern delete_from_ref", "POP"},
                            {place->load, "extern close_file", "POP"}}));
  return true;
}

bool FunctionWriter::branch() {
  const std::string done = world_.new_label();
  const bool has_else = random_.percent(50);
  only_if([&] {
    block();
    if (has_else) emit({"JMP " + done});
  });
  if (has_else) {
    block();
    emit({done + ":"});
  }
  return true;
}

// A chain of tests on one value, as an interpreter's loop has.
bool FunctionWriter::dispatch() {
  const Kind kind = world_.integer_type().kind;
  const unsigned arm_count = random_.between(4, 8);
  const std::string done = world_.new_label();
  bounded(kind, arm_count + 1);
  const Variable selector = bind_constant(world_.basic(kind));
  const Override depth(statement_depth_, kDeepestStatement);
  for (unsigned arm = 0; arm < arm_count; ++arm) {
    const std::string next = world_.new_label();
    emit({selector.load(), small(kind, random_.percent(85) ? arm : random_.below(9)),
          world_.instruction("eq", kind), "JMP_Z " + next});
    in_scope([&] { statement(); });
    emit({"JMP " + done, next + ":"});
  }
  emit({done + ":"});
  return true;
}

bool FunctionWriter::early_exit() {
  if (!loops_.empty() && random_.percent(80)) {
    only_if([&] {
      emit({"JMP " + random_.pick({loops_.back().next, random_.pick(loops_).done})});
    });
  } else if (plants_fault()) {
    only_if([&] {
      emit(random_.pick<Lines>({{"HALT"}, {"push \"stop\"", "extern panic", "POP"}}));
    });
  } else if (self_.result != nullptr) {
    only_if([&] { write_result(); });
  } else {
    return false;
  }
  return true;
}

// More values than there are registers stay on the stack across calls and loops.
bool FunctionWriter::pressure() {
  std::vector<const Type*> held(random_.between(6, 22));
  for (const Type*& type : held) {
    type = random_.percent(85) ? &world_.number_type() : &world_.any_type();
    const Override depth(expression_depth_, 1);
    expression(*type);
  }
  holding_operands([&] {
    call_statement();
    statement();
  });
  for (; !held.empty(); held.pop_back()) {
    if (held.size() > 1 && held.back() == held[held.size() - 2]) {
      combine(*held.back());
    } else {
      print_top();
    }
  }
  return true;
}

// Two paths meet at different heights, and only their top values line up.
bool FunctionWriter::residue_join() {
  if (holds_operands_) return false;
  const Type& type = world_.any_type();
  expression(type);
  only_if([&] {
    leaf(world_.any_type());
    expression(type);
  });
  bind(type);
  return true;
}

// Ill-typed code that never runs, which the compiler cannot know: no line of input is that long.
bool FunctionWriter::dead_union_arm() {
  if (!world_.style.has_dynamic_types) return false;
  const std::string skip = world_.new_label();
  emit({"extern input", "extern str_len", "push int64 : 99", "INT_GREATER_THAN", "JMP_Z " + skip});
  const Override faults(fault_permille_, kDeadArmFaultPermille);
  block();
  emit({skip + ":"});
  return true;
}

}  // namespace fuzz
