// Arrays, structs, references and linked lists.

#include <fmt/core.h>

#include <algorithm>

#include "tests/fuzz/generator/function_writer.hpp"

namespace fuzz {
namespace {

constexpr unsigned kLongestList = 8;

bool is_linked(const Type& type) {
  return type.is_linked;
}

std::optional<unsigned> field_of_kind(const Type& record, aot::atlas::KindSet kinds) {
  for (unsigned member = 0; member < record.members.size(); ++member) {
    if (kinds.contains(record.members[member]->kind)) return record.first_member_field() + member;
  }
  return std::nullopt;
}

}  // namespace

bool FunctionWriter::by_construction(const Type& type) {
  switch (type.kind) {
    case Kind::Array: new_array(type); return true;
    case Kind::Struct: new_struct(type); return true;
    case Kind::Reference: new_reference(type); return true;
    default: return false;
  }
}

// Structs of different sizes then meet in one cell, and at one access.
bool FunctionWriter::by_extension(const Type& type) {
  const auto extension = std::ranges::find(world_.structs, &type, &Type::base);
  if (extension == world_.structs.end()) return false;
  typed_expression(**extension);
  return true;
}

// From one up to the longest.
Variable FunctionWriter::some_length(unsigned longest) {
  bounded(Kind::UInt64, longest);
  emit({small(Kind::UInt64, 1), "UINT_ADD"});
  return bind_constant(world_.basic(Kind::UInt64));
}

void FunctionWriter::new_array(const Type& type) {
  if (aot::atlas::kNumberTypes.contains(type.inner->kind) && random_.percent(15)) {
    return emit({small(Kind::UInt64, random_.between(1, kMaxLength)), "NEW_ARRAY"});
  }
  if (can_repeat(kMaxLength) && has_room() && random_.percent(60)) {
    return holding_operands([&] {
      const Variable length = some_length(aot::atlas::is_scalar(type.inner->kind) ? kMaxLength : 4);
      emit({filled_array(type, {length.load()}).load()});
    });
  }
  const unsigned length = has_room() ? random_.between(1, 3) : 1;
  emit({small(Kind::UInt64, length), "NEW_ARRAY"});
  for (unsigned index = 0; index < length; ++index) {
    emit({"DUP", small(Kind::UInt64, index), "SWAP"});
    expression(*type.inner);
    emit({"INDEX_STORE"});
  }
}

// The variable is not yet in scope, so that nothing reads an element before it is set.
Variable FunctionWriter::filled_array(const Type& type, const Lines& length) {
  const Variable array{reserve(type).slot, &type};
  emit(length + Lines{"NEW_ARRAY", array.store()});
  loop(upward(Kind::UInt64, random_.percent(70) ? length : length_of(array)),
       [&](const Variable& index) {
         emit({index.load(), array.load()});
         if (aot::atlas::kNumberTypes.contains(type.inner->kind) && random_.percent(50)) {
           emit({index.load(), cast_to(type.inner->kind)});
           leaf(*type.inner);
           combine(*type.inner);
         } else {
           expression(*type.inner);
         }
         emit({"INDEX_STORE"});
       });
  return array;
}

// holder = new array; for each i { holder[i] = x }; print(holder). The holder is loaded again on
// each trip. A flaw may leave elements unset, which print as () and count as zero.
bool FunctionWriter::held_fill() {
  if (!can_repeat(kMaxLength)) return false;
  const Type& type = world_.array_of(world_.number_type());
  std::optional<Place> holder = find_place(Use::Write, type);
  if (!holder) {
    emit({small(Kind::UInt64, 1), "NEW_ARRAY"});
    const Cursor first_row{bind_constant(world_.array_of(type)), {small(Kind::UInt64, 0)}};
    holder = cursor_place(first_row, 0);
  }
  const Lines length = {some_length(kMaxLength).load()};
  store(*holder, [&] { emit(length + Lines{"NEW_ARRAY"}); });
  loop(upward(Kind::UInt64, length), [&](const Variable& index) {
    if (random_.percent(15)) early_exit();
    if (random_.percent(15)) statement();
    emit(Lines{index.load()} + container_of(*holder));
    leaf(*type.inner);
    emit({"INDEX_STORE"});
  });
  load(*holder);
  print_top();
  return true;
}

// v = k != 0 ? record : &numbers[0]; for each i { if i + 1 == k { len(v.array); v = &v.number } }
// The object in v never changes, and only its offset says whether that object is the record.
bool FunctionWriter::container_or_reference() {
  if (world_.structs.empty() || !can_repeat(kMaxLength)) return false;
  const Type& record = *random_.pick(world_.structs);
  const auto array = field_of_kind(record, Kind::Array);
  const auto number = field_of_kind(record, aot::atlas::kNumberTypes);
  if (!array || !number) return false;
  unknown(Kind::UInt64);
  emit({small(Kind::UInt64, 2), "UINT_MOD"});
  const Variable trip = bind_constant(world_.basic(Kind::UInt64));
  const Variable either = reserve(record);

  const std::string chosen = world_.new_label();
  emit({small(Kind::UInt64, 0)});
  new_array(world_.array_of(world_.basic(Kind::Int64)));
  emit({"INDEX_GET_ADDR", either.store(), trip.load(), "JMP_Z " + chosen});
  new_struct(record);
  emit({either.store(), chosen + ":"});
  loop(upward(Kind::UInt64, {some_length(kMaxLength).load()}), [&](const Variable& index) {
    const std::string skip = world_.new_label();
    emit({index.load(), "inc.uint64", trip.load(), "UINT_EQUAL", "JMP_Z " + skip});
    emit({either.load(), on_field("GET_FIELD", *array), "extern len"});
    print_top();
    emit({either.load(), on_field("GET_FIELD_ADDR", *number), either.store(), skip + ":"});
  });
  return true;
}

void FunctionWriter::new_struct(const Type& type) {
  const Override depth(expression_depth_, expression_depth_ + 1);
  emit({fmt::format("NEW_OBJ #{}", type.number)});
  if (random_.percent(65)) {
    for (const Type* member : type.members) expression(*member);
    return emit({fmt::format("CALL new{}", type.number)});
  }
  for (unsigned member = 0; member < type.members.size(); ++member) {
    if (plants_fault()) continue;
    emit({"DUP"});
    expression(*type.members[member]);
    emit({on_field("SET_FIELD", type.first_member_field() + member)});
  }
}

void FunctionWriter::new_reference(const Type& type) {
  if (const std::optional<Place> place = find_place(Use::Address, *type.inner)) {
    return emit(place->operands + Lines{place->address});
  }
  expression(*type.inner);
  const Variable referent = reserve(*type.inner, true);
  emit({referent.store(), referent.address()});
}

bool FunctionWriter::by_slicing(const Type& type) {
  const bool wants_length = type.kind == Kind::UInt64;
  const std::optional<Place> place = find_place(Use::Read, [&](const Type& found) {
    return found.kind == Kind::Array && (wants_length || &found == &type);
  });
  if (!place) return false;
  const Lines array = container_of(*place);
  if (!wants_length) emit(array + index_into(array));
  emit(array + Lines{"extern len"});
  if (!wants_length) emit({"extern slice"});
  return true;
}

void FunctionWriter::link(const Variable& from, const Variable& to) {
  emit({from.load(), to.load(), on_field("SET_FIELD", kNextField)});
  emit({from.load(), "push true", on_field("SET_FIELD", kHasNextField)});
}

// Puts new nodes in front of an old one, and may close the list into a cycle.
bool FunctionWriter::list_building() {
  const Type& type = world_.any_type();
  if (!type.is_linked || !can_repeat(kLongestList)) return false;
  expression(type);
  emit({"DUP"});
  const Variable tail = bind(type);
  const Variable head = bind(type);
  Range range = upward(Kind::Int64, {small(Kind::Int64, random_.below(kLongestList))});
  range.trips = kLongestList;
  loop(range, [&](const Variable&) {
    new_struct(type);
    const Variable node = bind_constant(type);
    link(node, head);
    emit({node.load(), head.store()});
  });
  if (random_.percent(40)) link(tail, head);
  return true;
}

bool FunctionWriter::list_walk() {
  const std::optional<Place> start = find_place(Use::Read, is_linked);
  if (!start || !can_repeat(kMaxLength)) return false;
  load(*start);
  const Variable node = bind_constant(*start->type);
  loop(upward(Kind::Int64, {small(Kind::Int64, kMaxLength)}), [&](const Variable&) {
    statements(1);
    if (!plants_fault()) {
      emit({node.load(), on_field("GET_FIELD", kHasNextField), "JMP_Z " + loops_.back().done});
    }
    emit({node.load(), on_field("GET_FIELD", kNextField), node.store()});
  });
  return true;
}

}  // namespace fuzz
