// The loops that an optimiser rewrites, and some that it must leave alone.

#include "tests/fuzz/generator/function_writer.hpp"

namespace fuzz {
namespace {

constexpr unsigned kFewTrips = 7;
constexpr unsigned kLongestGridSide = 5;
constexpr unsigned kLongArrayFactor = 5;

enum class Walk : uint8_t { Plain, LookingBack, LookingAhead, InPairs, Downwards };

}  // namespace

void FunctionWriter::repeat_while(const Lines& test, unsigned trips, const Action& body,
                                  const Action& advance) {
  const std::string top = world_.new_label();
  const LoopLabels labels{world_.new_label(), world_.new_label()};
  const Lines exit = test + Lines{"JMP_Z " + labels.done};
  const bool is_rotated = random_.percent(15);

  const Override repetitions(repetitions_, repetitions_ * trips);
  const Override loops(loops_, loops_);
  loops_.push_back(labels);
  emit(is_rotated ? exit + Lines{top + ":"} : Lines{top + ":"} + exit);
  in_scope(body);
  emit({labels.next + ":"});
  advance();
  if (is_rotated) emit(exit);
  emit({"JMP " + top, labels.done + ":"});
}

void FunctionWriter::loop(const Range& range, const std::function<void(const Variable&)>& body) {
  in_scope([&] {
    emit(range.first);
    const Variable counter = bind_constant(world_.basic(range.kind));
    const Lines test =
        Lines{counter.load()} + range.limit + Lines{world_.instruction(range.test, range.kind)};
    const auto advance = [&] {
      emit({counter.load(), small(range.kind, range.step),
            world_.instruction(range.advance, range.kind), counter.store()});
    };
    repeat_while(
        test, range.trips, [&] { body(counter); }, advance);
  });
}

FunctionWriter::Range FunctionWriter::upward(Kind kind, Lines limit) {
  return {kind, {small(kind, 0)}, std::move(limit)};
}

Lines FunctionWriter::length_of(const Variable& array) {
  return container_of(place_of(array)) + Lines{"extern len"};
}

// One that is at hand, and so may be an alias of any other, or else a new one.
Variable FunctionWriter::some_array(const Type& element) {
  const Type& type = world_.array_of(element);
  if (!by_place(type)) new_array(type);
  return bind_constant(type);
}

// The same small number, though the compiler cannot tell. So it must test, where it could have
// proved, that a loop stays within an array.
Lines FunctionWriter::sometimes_disguised(const Lines& number) {
  if (random_.percent(55)) return number;
  emit(number + Lines{cast_to(Kind::Float64), cast_to(Kind::UInt64)});
  return {bind_constant(world_.basic(Kind::UInt64)).load()};
}

// Most bodies are plain arithmetic on elements, which can be unrolled and vectorised.
void FunctionWriter::kernel() {
  if (random_.percent(35)) return block();
  uint64_t& muted_forms = world_.style.muted_expressions;
  const Override muted(muted_forms, random_.percent(65) ? ~kPlacesAndArithmetic : muted_forms);
  for (unsigned count = random_.pick({1U, 1U, 2U, 3U}); count > 0; --count) {
    as_fragment([&] { kernel_statement(); });
  }
}

void FunctionWriter::kernel_statement() {
  if (random_.percent(10)) return only_if([&] { update(); });
  if (random_.percent(10) && selection()) return;
  const Cursor cursor = cursors_.back();
  if (cursor.margin != 0 && random_.percent(35)) return recurrence(cursor);
  const Place element = cursor_place(cursor);
  const std::optional<Place> total = find_place(Use::Write, *element.type);
  if (!total || random_.percent(40)) return store(element, [&] { expression(*element.type); });
  store(*total, [&] {
    load(random_.percent(70) ? *total : element);
    load(element);
    combine(*element.type);
  });
}

// a[i + 1] = a[i] + x
void FunctionWriter::recurrence(const Cursor& cursor) {
  const Type& type = *cursor.array.type->inner;
  store(cursor_place(cursor, 1), [&] {
    load(cursor_place(cursor, 0));
    leaf(type);
    combine(type);
  });
}

bool FunctionWriter::counted_loop() {
  if (!can_repeat(kFewTrips)) return false;
  const Kind kind = random_.percent(90) ? world_.integer_type().kind : Kind::Float64;
  bounded(kind, kFewTrips + 1);
  const Variable count = bind_constant(world_.basic(kind));
  Range range{kind, {small(kind, random_.pick({0U, 0U, 1U, 3U}))}, {count.load()}};
  range.trips = kFewTrips;
  range.test = random_.pick({"lt", "lt", "le"});
  range.step = random_.pick({1U, 1U, 1U, 2U, 3U});
  if (random_.percent(25)) {
    const bool is_unsigned = aot::atlas::is_unsigned(kind);
    std::swap(range.first, range.limit);
    range.advance = "sub";
    range.test = is_unsigned ? "gt" : random_.pick({"gt", "ge"});
    if (is_unsigned) range.step = 1;
  }
  loop(range, [&](const Variable&) { block(); });
  return true;
}

// The counter starts anywhere, so it may pass the end of its type on the way to the limit.
bool FunctionWriter::wrapping_loop() {
  if (!can_repeat(kFewTrips)) return false;
  const Type& type = world_.integer_type();
  const bool rises = random_.percent(60);
  Range range{type.kind, {}, {}};
  range.trips = kFewTrips;
  range.step = random_.between(1, 4);
  range.advance = rises ? "add" : "sub";
  range.test = random_.pick({"ne", rises ? "lt" : "gt"});
  leaf(type);
  range.first = {bind_constant(type).load()};
  emit(range.first + Lines{small(type.kind, range.step * random_.between(1, kFewTrips))});
  emit_typed(range.advance, type.kind);
  range.limit = {bind_constant(type).load()};
  loop(range, [&](const Variable&) { block(); });
  return true;
}

bool FunctionWriter::array_loop() {
  if (!can_repeat(kMaxLength)) return false;
  const auto place =
      find_place(Use::Read, [](const Type& type) { return type.kind == Kind::Array; });
  const Variable array = some_array(place ? *place->type->inner : world_.number_type());
  const Kind kind = random_.pick({Kind::UInt64, Kind::UInt64, Kind::Int64});
  const Lines one = {small(kind, 1), world_.instruction("sub", kind)};
  Range range = upward(kind, sometimes_disguised(length_of(array)));
  Lines from_counter;
  unsigned margin = 0;
  using enum Walk;
  switch (random_.pick({Plain, Plain, LookingBack, LookingAhead, InPairs, Downwards})) {
    case LookingBack:  // a[i - 1] and a[i]
      range.first = {small(kind, 1)};
      from_counter = one;
      margin = 1;
      break;
    case LookingAhead:  // a[i] and a[i + 1]
      range.limit = range.limit + one;
      margin = 1;
      break;
    case InPairs:  // a[2 * i] and a[2 * i + 1]
      range.limit = range.limit + Lines{small(kind, 2), world_.instruction("div", kind)};
      from_counter = {small(kind, 2), world_.instruction("mul", kind)};
      margin = 1;
      break;
    case Downwards:
      range = {kind, range.limit, range.first, "gt", "sub"};
      from_counter = one;
      break;
    case Plain: range.step = random_.pick({1U, 1U, 1U, 2U, 5U});
  }
  if (range.test == "lt" && plants_fault()) range.test = "le";
  loop(range, [&](const Variable& counter) {
    cursors_.push_back({array, Lines{counter.load()} + from_counter, margin});
    kernel();
  });
  return true;
}

// Over new arrays of one length, some of them the same array, and one perhaps too short.
bool FunctionWriter::parallel_arrays_loop() {
  if (!can_repeat(kMaxLength)) return false;
  const Type& type =
      world_.array_of(random_.percent(80) ? world_.number_type() : world_.any_type());
  const unsigned margin = random_.pick({0U, 0U, 1U, 3U});
  // A vector holds up to 16 elements, and a loop may work on several vectors at a time.
  const bool is_long = repetitions_ == 1 && random_.percent(25);
  const Override repetitions(repetitions_, is_long ? kLongArrayFactor : repetitions_);
  bounded(Kind::UInt64, is_long ? kMaxLength * kLongArrayFactor : kMaxLength);
  const Variable count = bind_constant(world_.basic(Kind::UInt64));
  std::vector<Variable> arrays;
  for (unsigned left = random_.between(1, 3); left > 0; --left) {
    if (!arrays.empty() && random_.percent(30)) {
      emit({random_.pick(arrays).load()});
      arrays.push_back(bind_constant(type));
      continue;
    }
    const Lines length = {count.load(), small(Kind::UInt64, margin + 1), "UINT_ADD"};
    arrays.push_back(filled_array(type, length));
    variables_.push_back(arrays.back());
  }
  expression(*type.inner);
  bind(*type.inner);
  Range range = upward(Kind::UInt64, sometimes_disguised({count.load()}));
  range.test = random_.pick({"lt", "le"});
  const bool overruns = world_.style.fault_permille != 0 && random_.percent(15);
  loop(range, [&](const Variable& counter) {
    for (const Variable& array : arrays) {
      cursors_.push_back({array, {counter.load()}, overruns ? margin + 2 : margin});
    }
    kernel();
  });
  return true;
}

// cells[row * width + column]
bool FunctionWriter::grid_loop() {
  if (!can_repeat(kLongestGridSide * kLongestGridSide)) return false;
  const Kind kind = random_.pick({Kind::UInt64, Kind::Int64});
  const auto new_side = [&] {
    bounded(kind, kLongestGridSide);
    emit_typed("inc", kind);
    Range range = upward(kind, {bind_constant(world_.basic(kind)).load()});
    range.trips = kLongestGridSide;
    return range;
  };
  const Range rows = new_side();
  const Range columns = new_side();
  const Lines multiply = {world_.instruction("mul", kind)};
  const Variable cells =
      filled_array(world_.array_of(world_.number_type()), rows.limit + columns.limit + multiply);
  variables_.push_back(cells);
  loop(rows, [&](const Variable& row) {
    loop(columns, [&](const Variable& column) {
      const Lines row_start = Lines{row.load()} + columns.limit + multiply;
      cursors_.push_back(
          {cells, row_start + Lines{column.load(), world_.instruction("add", kind)}});
      kernel();
    });
  });
  return true;
}

// Blocks that jump among each other at random, which makes irreducible loops. Each spends fuel.
bool FunctionWriter::tangle() {
  if (!can_repeat(kFewTrips)) return false;
  Lines labels(random_.between(2, 4));
  for (std::string& label : labels) label = world_.new_label();
  const std::string done = world_.new_label();
  emit({small(Kind::Int64, 2 * kFewTrips)});
  const Variable fuel = bind_constant(world_.basic(Kind::Int64));
  const auto may_jump = [&] { only_if([&] { emit({"JMP " + random_.pick(labels)}); }); };

  const Override repetitions(repetitions_, repetitions_ * kFewTrips);
  may_jump();
  for (const std::string& label : labels) {
    emit({label + ":", fuel.load(), "dec.int64", "DUP", fuel.store(), "JMP_Z " + done});
    in_scope([&] { statement(); });
    may_jump();
  }
  emit({"JMP " + random_.pick(labels), done + ":"});
  return true;
}

}  // namespace fuzz
