// A place is found by short random walks that start at a variable or a loop's cursor and go down
// through elements, fields and references.

#include "tests/fuzz/generator/function_writer.hpp"

namespace fuzz {
namespace {

constexpr int kWalks = 12;
constexpr int kLongestWalk = 4;

Place element_place(const Type& array, Lines operands) {
  return {array.inner, std::move(operands), "INDEX_LOAD", "INDEX_STORE", "INDEX_GET_ADDR"};
}

}  // namespace

Place place_of(const Variable& variable) {
  return {variable.type,          {},
          variable.load(),        variable.store(),
          variable.address(),     variable.is_writable,
          variable.is_addressable};
}

std::optional<Place> FunctionWriter::find_place(Use use, const Type& type) {
  return find_place(use, [&](const Type& found) { return &found == &type; });
}

std::optional<Place> FunctionWriter::find_place(Use use,
                                                const std::function<bool(const Type&)>& accepts) {
  const auto will_do = [&](const Place& place) {
    if (use == Use::Write && !place.is_writable) return false;
    return (use != Use::Address || place.is_addressable) && accepts(*place.type);
  };
  for (int walk = 0; walk < kWalks && !variables_.empty(); ++walk) {
    const bool from_cursor = !cursors_.empty() && random_.percent(55);
    std::optional<Place> place =
        from_cursor ? cursor_place(random_.pick(cursors_)) : place_of(random_.pick(variables_));
    for (int length = 0; place && length < kLongestWalk; ++length) {
      if (will_do(*place) && (aot::atlas::is_scalar(place->type->kind) || random_.percent(60))) {
        return place;
      }
      place = descend(*place);
    }
  }
  return std::nullopt;
}

std::optional<Place> FunctionWriter::descend(const Place& place) {
  const Type& type = *place.type;
  if (type.kind == Kind::Array) {
    const Lines array = container_of(place);
    return element_place(type, index_into(array) + array);
  }
  if (type.kind == Kind::Struct) {
    const unsigned member = random_.below(type.members.size());
    const unsigned field = type.first_member_field() + member;
    return Place{type.members[member], container_of(place), on_field("GET_FIELD", field),
                 on_field("SET_FIELD", field), on_field("GET_FIELD_ADDR", field)};
  }
  if (type.kind != Kind::Reference) return std::nullopt;
  return Place{type.inner, place.operands + Lines{place.load}, "LOAD_INDIRECT", "STORE_INDIRECT",
               "NOOP"};
}

Place FunctionWriter::cursor_place(const Cursor& cursor) {
  const unsigned beyond = cursor.margin + 1;
  return cursor_place(cursor, plants_fault() ? beyond : random_.below(beyond));
}

Place FunctionWriter::cursor_place(const Cursor& cursor, unsigned offset) {
  Lines index = cursor.index;
  if (offset != 0) index = index + Lines{small(Kind::UInt64, offset), "UINT_ADD"};
  return element_place(*cursor.array.type, index + container_of(place_of(cursor.array)));
}

// The object itself, or a reference that the instruction will follow.
Lines FunctionWriter::container_of(const Place& place) {
  if (random_.percent(80)) return place.operands + Lines{place.load};
  if (random_.percent(50)) return place.operands + Lines{place.address};
  return place.operands + Lines{place.address, "LOAD_INDIRECT"};
}

Lines FunctionWriter::index_into(const Lines& container) {
  const Variable variable = random_.pick(variables_);
  const bool is_integer = aot::atlas::is_integer(variable.type->kind);
  Lines index = {is_integer ? variable.load() : small(Kind::UInt64, random_.below(9))};
  if (plants_fault()) return index;
  if (random_.percent(25)) return {small(Kind::UInt64, 0)};
  const Lines length = container + Lines{"extern len"};
  if (random_.percent(15)) return length + Lines{small(Kind::UInt64, 1), "UINT_SUB"};
  return index + length + Lines{"UINT_MOD"};
}

void FunctionWriter::load(const Place& place) {
  emit(place.operands);
  emit(random_.percent(90) ? Lines{place.load} : Lines{place.address, "LOAD_INDIRECT"});
}

void FunctionWriter::store(const Place& place, const Action& value) {
  const bool is_indirect = random_.percent(10);
  emit(place.operands);
  if (is_indirect) emit({place.address});
  value();
  emit({is_indirect ? "STORE_INDIRECT" : place.store});
}

}  // namespace fuzz
