// Each expression pushes one value of the type that is asked for.

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <iterator>

#include "tests/fuzz/generator/function_writer.hpp"

namespace fuzz {
namespace {

using aot::atlas::is_float;
using aot::atlas::is_integer;
using aot::atlas::kNumberTypes;

constexpr uint64_t kMaxCallCost = 30'000;
constexpr unsigned kMaxRecursionDepth = 5;

std::string simplest_value(const Type& type) {
  if (type.kind == Kind::String) return "push str : \"a\"";
  if (type.kind == Kind::Bool) return "push true";
  if (!kNumberTypes.contains(type.kind)) return "push ()";
  return fmt::format("push {} : 1", aot::atlas::kind_name(type.kind));
}

}  // namespace

void FunctionWriter::expression(const Type& type) {
  const auto write = [&] {
    if (plants_fault()) {
      ill_typed_expression();
    } else if (type.kind == kAnything && expression_depth_ < kLeafDepth && random_.percent(70)) {
      const Override depth(expression_depth_, expression_depth_ + 1);
      typed_expression(world_.any_type());
    } else if (type.kind == kAnyNumber && random_.percent(60)) {
      typed_expression(random_.percent(80) ? world_.number_type()
                                           : world_.basic(random_.pick({Kind::Bool, Kind::Char})));
    } else if (type.kind == Kind::Struct && world_.style.has_value_structs && has_room()) {
      new_struct(type);
    } else {
      typed_expression(type);
    }
  };
  as_fragment(write, simplest_value(type));
}

void FunctionWriter::typed_expression(const Type& type) {
  using Self = FunctionWriter;
  static constexpr auto kForms = std::to_array<Form<const Type&>>({
      {14, &Self::by_place},
      {30, &Self::by_arithmetic},
      {7, &Self::by_division},
      {5, &Self::by_unary},
      {40, &Self::by_condition},
      {7, &Self::by_cast},
      {5, &Self::by_builtin},
      {12, &Self::by_call},
      {4, &Self::by_indirect_call},
      {3, &Self::by_choice},
      {2, &Self::by_shuffle},
      {2, &Self::by_memory_builtin},
      {14, &Self::by_construction},
      {14, &Self::by_extension},
      {14, &Self::by_text},
      {4, &Self::by_slicing},
  });
  const Override depth(expression_depth_, expression_depth_ + 1);
  const bool goes_deeper = has_room() && random_.below(kLeafDepth) >= expression_depth_;
  if (!goes_deeper || !write_some_form(kForms, world_.style.muted_expressions, type)) leaf(type);
}

void FunctionWriter::leaf(const Type& type) {
  const bool has_literal = World::has_literal(type);
  if ((!has_literal || random_.percent(70)) && by_place(type)) return;
  if (has_literal) {
    emit({"push " + world_.literal(type)});
  } else {
    by_construction(type);
  }
}

// The verifier does not look through slots.
void FunctionWriter::ill_typed_expression() {
  const Override faults(fault_permille_, 0);
  if (random_.percent(25)) {
    emit({"push ()"});
  } else {
    leaf(world_.any_type());
  }
  const Variable disguise = reserve(world_.basic(kAnything));
  emit({disguise.store(), disguise.load()});
}

// Where an object is expected, a reference to one will do.
void FunctionWriter::operand(const Type& type) {
  const bool is_object = !aot::atlas::is_scalar(type.kind) && type.kind != Kind::Reference;
  const bool by_reference = is_object && world_.style.has_reference_chains && random_.percent(40);
  if (const auto place = by_reference ? find_place(Use::Address, type) : std::nullopt) {
    emit(place->operands + Lines{place->address});
  } else {
    expression(type);
  }
}

// A value that the compiler is unlikely to know.
void FunctionWriter::unknown(Kind kind) {
  if (random_.percent(85) && by_place(world_.basic(kind))) return;
  emit({"extern input"});
  if (kind != Kind::String) emit({"extern str_len", cast_to(kind)});
}

// From zero up to, but not including, the limit.
void FunctionWriter::bounded(Kind kind, unsigned limit) {
  if (random_.percent(35)) return emit({small(kind, random_.below(limit))});
  unknown(world_.integer_type().kind);
  emit({small(Kind::UInt64, limit), "UINT_MOD"});
  if (kind != Kind::UInt64) emit({cast_to(kind)});
}

void FunctionWriter::divisor(Kind kind) {
  if (plants_fault()) return expression(kind);
  if (random_.percent(60)) {
    const unsigned large = aot::atlas::bit_width(kind) < 32 ? 127 : 1000003;
    emit({small(kind, random_.pick({1U, 2U, 3U, 4U, 5U, 7U, 10U, 64U, large}))});
    if (aot::atlas::is_signed(kind) && random_.percent(15)) {
      emit_typed("inc", kind);
      emit_typed("neg", kind);
    }
    return;
  }
  expression(kind);
  if (is_float(kind)) {
    emit({"DUP", world_.instruction("mul", kind)});
  } else {
    emit({small(kind, 63), world_.instruction("and", kind)});
  }
  emit_typed("inc", kind);
}

// Turns two values of the type into one.
void FunctionWriter::combine(const Type& type) {
  if (type.kind == Kind::Bool) return emit_typed(random_.pick({"and", "or", "xor"}), type.kind);
  if (type.kind == kAnyNumber) return emit_typed("add", world_.number_type().kind);
  if (!kNumberTypes.contains(type.kind)) {
    return emit(random_.pick<Lines>({{"POP"}, {"SWAP", "POP"}}));
  }
  if (is_integer(type.kind) && random_.percent(25)) {
    return emit_typed(random_.pick({"and", "or", "xor", "shl", "shr"}), type.kind);
  }
  emit_typed(random_.pick({"add", "add", "sub", "mul"}), type.kind);
}

void FunctionWriter::arguments(std::span<const Type* const> parameters) {
  const Override depth(expression_depth_, expression_depth_ + 1);
  for (const Type* parameter : parameters) operand(*parameter);
}

bool FunctionWriter::call(const Callee& callee) {
  if (repetitions_ * callee.cost > kMaxCallCost) return false;
  cost_ += repetitions_ * callee.cost;
  if (callee.is_recursive) bounded(Kind::Int64, kMaxRecursionDepth + 1);
  arguments(std::span(callee.parameters).subspan(callee.is_recursive ? 1 : 0));
  emit({"CALL " + callee.name});
  return true;
}

bool FunctionWriter::by_place(const Type& type) {
  const std::optional<Place> place = find_place(Use::Read, type);
  if (place) load(*place);
  return place.has_value();
}

bool FunctionWriter::by_arithmetic(const Type& type) {
  if (!kNumberTypes.contains(type.kind) && type.kind != Kind::Bool) return false;
  expression(type);
  const bool mixes_kinds = world_.style.has_dynamic_types && random_.percent(30);
  expression(mixes_kinds ? kAnyNumber : type.kind);
  combine(type);
  return true;
}

bool FunctionWriter::by_division(const Type& type) {
  if (!kNumberTypes.contains(type.kind)) return false;
  expression(type);
  divisor(type.kind);
  emit_typed(random_.pick({"div", "mod"}), type.kind);
  return true;
}

bool FunctionWriter::by_unary(const Type& type) {
  if (!kNumberTypes.contains(type.kind) && type.kind != Kind::Bool) return false;
  expression(type);
  const bool inverts = type.kind == Kind::Bool || (is_integer(type.kind) && random_.percent(25));
  emit_typed(inverts ? "not" : random_.pick({"neg", "inc", "dec"}), type.kind);
  return true;
}

bool FunctionWriter::by_cast(const Type& type) {
  if (!aot::atlas::kCastTargets.contains(type.kind)) return false;
  if (plants_fault()) {
    ill_typed_expression();
  } else if (type.kind == Kind::Char) {
    bounded(world_.integer_type().kind, 127);
  } else if (random_.percent(10)) {
    typed_expression(world_.basic(type.kind == Kind::String ? Kind::String : Kind::Bool));
  } else if (kNumberTypes.contains(type.kind) && random_.percent(10)) {
    bounded(Kind::UInt64, 127);
    emit({cast_to(Kind::String)});
  } else {
    expression(world_.style.has_dynamic_types || random_.percent(15) ? world_.basic(kAnyNumber)
                                                                     : world_.number_type());
  }
  emit({cast_to(type.kind)});
  return true;
}

bool FunctionWriter::by_builtin(const Type& type) {
  struct Row {
    const char* name;
    Kind result;
    Kind parameter;
    int parameter_count;
  };
  static constexpr auto kRows = std::to_array<Row>({
      {"sqrt", Kind::Float64, Kind::Float64, 1},
      {"sin_f", Kind::Float64, Kind::Float64, 1},
      {"cos_f", Kind::Float64, Kind::Float64, 1},
      {"round", Kind::Int64, Kind::Float64, 1},
      {"min", Kind::Int64, Kind::Int64, 2},
      {"max", Kind::Int64, Kind::Int64, 2},
      {"str_len", Kind::Int64, Kind::String, 1},
      {"str_cmp", Kind::Int64, Kind::String, 2},
      {"trim", Kind::String, Kind::String, 1},
      {"to_upper", Kind::String, Kind::String, 1},
      {"to_lower", Kind::String, Kind::String, 1},
      {"input", Kind::String, Kind::Unit, 0},
  });
  std::vector<Row> fitting;
  std::ranges::copy_if(kRows, std::back_inserter(fitting),
                       [&](const Row& row) { return row.result == type.kind; });
  if (fitting.empty()) return false;
  const Row row = random_.pick(fitting);
  for (int count = 0; count < row.parameter_count; ++count) operand(world_.basic(row.parameter));
  emit({fmt::format("extern {}", row.name)});
  return true;
}

bool FunctionWriter::by_call(const Type& type) {
  std::vector<const Callee*> fitting;
  for (const Callee& callee : world_.callees) {
    if (callee.result == &type) fitting.push_back(&callee);
  }
  return !fitting.empty() && call(*random_.pick(fitting));
}

bool FunctionWriter::by_indirect_call(const Type& type) {
  const Type* function = world_.callback_type;
  if (function == nullptr || function->inner != &type || !can_repeat(8)) return false;
  const size_t count = function->members.size() - (plants_fault() ? 1 : 0);
  arguments(std::span(function->members).first(count));
  expression(*function);
  emit({fmt::format("CALL_INDIRECT #{}", count)});
  return true;
}

bool FunctionWriter::by_choice(const Type& type) {
  const std::string otherwise = world_.new_label();
  const std::string done = world_.new_label();
  expression(Kind::Bool);
  emit({"JMP_Z " + otherwise});
  expression(type);
  emit({"JMP " + done, otherwise + ":"});
  expression(type);
  emit({done + ":"});
  return true;
}

bool FunctionWriter::by_shuffle(const Type& type) {
  expression(type);
  if (random_.percent(40)) {
    emit({"DUP"});
  } else {
    expression(type);
    emit({"SWAP"});
  }
  combine(type);
  return true;
}

bool FunctionWriter::by_memory_builtin(const Type& type) {
  const std::optional<Place> place = find_place(Use::Write, type);
  if (!place) return false;
  emit(place->operands + Lines{place->address});
  if (random_.percent(50) || type.kind == Kind::Reference) {
    expression(type);
    emit({"extern replace"});
  } else {
    emit(random_.pick<Lines>({{"extern memcpy"}, {"LOAD_INDIRECT", "extern take"}}));
  }
  return true;
}

}  // namespace fuzz
