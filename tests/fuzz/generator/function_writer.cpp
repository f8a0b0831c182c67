// Slots, scopes, and the limits on how long a function grows and runs.
#include "tests/fuzz/generator/function_writer.hpp"

#include <fmt/core.h>

namespace fuzz {
namespace {

constexpr uint64_t kMaxRepetitions = 700;
constexpr size_t kRoomyLineCount = 260;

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

void FunctionWriter::emit(const Lines& lines) {
  Lines& code = world_.sketch.code;
  code.insert(code.end(), lines.begin(), lines.end());
  cost_ += repetitions_ * lines.size();
}

void FunctionWriter::as_fragment(const Action& write, std::string substitute) {
  const size_t begin = world_.sketch.code.size();
  write();
  world_.sketch.fragments.push_back({begin, world_.sketch.code.size(), std::move(substitute)});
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
