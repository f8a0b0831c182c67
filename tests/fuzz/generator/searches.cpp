// Loops over an array that have no counter to count their trips: the elements say where the indexes
// go next, or when to stop.

#include "tests/fuzz/generator/function_writer.hpp"

namespace fuzz {

// while a[i] != key { ...; i += 1 }, where the last element is the key. If the body changes that,
// the search runs off the end and traps.
bool FunctionWriter::sentinel_search() {
  if (!can_repeat(kMaxLength)) return false;
  const Variable array = some_array(world_.number_type());
  const Type& type = *array.type->inner;
  const std::string key = small(type.kind, random_.below(12));
  emit(length_of(array) + Lines{"dec.uint64", array.load(), key, "INDEX_STORE"});
  emit({small(Kind::UInt64, 0)});
  const Variable index = bind_constant(world_.basic(Kind::UInt64));
  const Cursor cursor{array, {index.load()}};
  const Lines element = {index.load(), array.load(), "INDEX_LOAD"};

  const auto body = [&] {
    cursors_.push_back(cursor);
    if (random_.percent(50)) return kernel();
    store(cursor_place(cursor), [&] { leaf(type); });
  };
  repeat_while(element + Lines{key, world_.instruction("ne", type.kind)}, kMaxLength, body, [&] {
    emit({index.load(), "inc.uint64", index.store()});
  });
  return true;
}

bool FunctionWriter::binary_search() {
  if (!can_repeat(kMaxLength)) return false;
  const Variable array = some_array(world_.number_type());
  const Kind kind = random_.pick({Kind::UInt64, Kind::Int64});
  const auto typed = [&](std::string_view name) { return world_.instruction(name, kind); };
  emit(length_of(array) + Lines{small(kind, 0)});
  const Variable low = bind_constant(world_.basic(kind));
  const Variable high = bind_constant(world_.basic(kind));
  const Lines halved =
      random_.pick<Lines>({{small(kind, 2), typed("div")}, {small(kind, 1), typed("shr")}});
  const Lines middle =
      random_.percent(50)
          ? Lines{low.load(), high.load(), typed("add")} + halved
          : Lines{low.load(), high.load(), low.load(), typed("sub")} + halved + Lines{typed("add")};

  const auto body = [&] {
    cursors_.push_back({array, middle});
    kernel();
  };
  repeat_while({low.load(), high.load(), typed("lt")}, kMaxLength, body, [&] {
    const std::string upper_half = world_.new_label();
    const std::string done = world_.new_label();
    emit(middle + Lines{array.load(), "INDEX_LOAD"});
    leaf(*array.type->inner);
    emit({world_.instruction("ge", array.type->inner->kind), "JMP_Z " + upper_half});
    emit(middle + Lines{high.store(), "JMP " + done, upper_half + ":"});
    emit(middle + Lines{typed("inc"), low.store(), done + ":"});
  });
  return true;
}

// Two indexes start at the ends, as when reversing or partitioning.
bool FunctionWriter::meeting_indexes() {
  if (!can_repeat(kMaxLength)) return false;
  const Variable array = some_array(world_.number_type());
  emit(length_of(array) + Lines{"dec.int64", small(Kind::Int64, 0)});
  const Variable low = bind_constant(world_.basic(Kind::Int64));
  const Variable high = bind_constant(world_.basic(Kind::Int64));
  Lines moves = {low.load(), "inc.int64", low.store()};
  Lines other_moves = {high.load(), "dec.int64", high.store()};
  if (random_.percent(50)) std::swap(moves, other_moves);

  const auto body = [&] {
    cursors_.push_back({array, {low.load()}});
    cursors_.push_back({array, {high.load()}});
    kernel();
  };
  const std::string test = world_.instruction(random_.pick({"lt", "le"}), Kind::Int64);
  repeat_while({low.load(), high.load(), test}, kMaxLength, body, [&] {
    emit(moves);
    if (random_.percent(50)) return emit(other_moves);
    only_if([&] { emit(other_moves); });
  });
  return true;
}

}  // namespace fuzz
