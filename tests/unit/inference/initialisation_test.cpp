// Each program writes floats into an array or a struct, and prints one. It is filled if inference
// knows that what is printed cannot be unit.
#include <catch2/catch.hpp>

#include "tests/unit/inference/inferred.hpp"

namespace aot::atlas {
namespace {

using Code = std::string;

const Code kZero = "LOAD_CONST &0|";
const Code kOne = "LOAD_CONST &1|";
const Code kTwo = "LOAD_CONST &2|";
const Code kFloat = "LOAD_CONST &3|";
const Code kPrint = "EXTERN_CALL &4|POP|";

// Slots.
const Code kArray = "LOAD_VAR @0|";
const Code kI = "LOAD_VAR @1|";
const Code kJ = "LOAD_VAR @2|";
const Code kHolder = "LOAD_VAR @3|";
const Code kHeight = "LOAD_VAR @4|";
const Code kWidth = "LOAD_VAR @5|";
const Code kSetUp =
    "NEW_OBJ #0|STORE_VAR @3|LOAD_CONST &7|CAST_TO #3|STORE_VAR @4|LOAD_CONST &7|CAST_TO "
    "#3|STORE_VAR @5|";

const Code kHeld = kHolder + "GET_FIELD #0|";

Code make(const Code& length) {
  return length + "NEW_ARRAY|STORE_VAR @0|";
}
Code make_held(const Code& length) {
  return kHolder + length + "NEW_ARRAY|SET_FIELD #0|";
}
Code store(const Code& array, const Code& index) {
  return index + array + kFloat + "INDEX_STORE|";
}
Code first_of(const Code& array) {
  return kZero + array + "INDEX_LOAD|";
}

struct Counting {
  Code start = kZero;
  Code test = "UINT_LESS_THAN|";
  Code step = kOne + "UINT_ADD|";
};

// Its labels are next1 and done1 for the counter in slot 1, and so on.
Code loop(int slot, const Code& bound, const Code& body, const Counting& counting = {}) {
  const std::string n = std::to_string(slot);
  const Code get = "LOAD_VAR @" + n + "|";
  const Code set = "STORE_VAR @" + n + "|";
  return counting.start + set + "test" + n + ":|" + get + bound + counting.test + "JMP_Z done" + n +
         "|" + body + "next" + n + ":|" + get + counting.step + set + "JMP test" + n + "|done" + n +
         ":|";
}

bool is_filled(const Code& code, const Code& array = kArray, const Code& helper = "") {
  const KindSet kinds =
      Inferred(kSetUp + code + first_of(array) + kPrint + "HALT|" + helper).printed_kinds();
  REQUIRE(kinds.contains(Kind::Float64));
  return !kinds.contains(Kind::Unit);
}

}  // namespace

TEST_CASE("a literal fills its array") {
  CHECK(is_filled(make(kTwo) + store(kArray, kOne) + store(kArray, kZero)));
  CHECK_FALSE(is_filled(make(kTwo) + store(kArray, kOne) + store(kArray, kOne)));
  CHECK_FALSE(is_filled(make(kOne) + first_of(kArray) + "POP|" + store(kArray, kZero)));
}

TEST_CASE("a loop fills an array if it counts through all of it") {
  const auto fills = [](const Code& length, const Code& bound, const Counting& counting = {}) {
    return is_filled(make(length) + loop(1, bound, store(kArray, kI), counting));
  };
  CHECK(fills(kTwo, kTwo));
  CHECK(fills(kWidth, kArray + "EXTERN_CALL &5|"));
  CHECK(fills(kWidth + kHeight + "UINT_MUL|", kHeight + kWidth + "UINT_MUL|"));
  CHECK(fills(kWidth, kWidth + "CAST_TO #1|", {.test = "INT_LESS_THAN|", .step = "inc.int64|"}));
  CHECK(fills(kWidth + kOne + "INT_ADD|", kWidth, {.test = "INT_LESS_THAN_EQUAL|"}));

  CHECK_FALSE(fills(kTwo, kOne));
  CHECK_FALSE(fills(kWidth, kHeight));
  CHECK_FALSE(fills(kWidth + kOne + "INT_ADD|", kWidth));
  CHECK_FALSE(fills(kWidth + kHeight + "UINT_SUB|", kHeight + kWidth + "UINT_SUB|"));
  CHECK_FALSE(fills(kWidth, kWidth + "CAST_TO #4|"));
  CHECK_FALSE(fills(kFloat, kFloat + "CAST_TO #3|"));
  CHECK_FALSE(fills(kTwo, kTwo, {.start = kOne}));
  CHECK_FALSE(fills(kTwo, kTwo, {.step = kTwo + "UINT_ADD|"}));
  CHECK_FALSE(fills(kTwo, kTwo, {.test = "lt.uint8|"}));
}

TEST_CASE("each iteration of a filling loop must store, and none may read") {
  const Code stored = store(kArray, kI);
  const auto fills = [](const Code& body) { return is_filled(make(kTwo) + loop(1, kTwo, body)); };
  CHECK(fills(kI + "JMP_Z else|" + stored + "JMP next1|else:|" + stored));
  CHECK_FALSE(fills(kI + "JMP_Z next1|" + stored));
  CHECK_FALSE(fills(kI + "JMP_Z done1|" + stored));
  CHECK_FALSE(fills(first_of(kArray) + "POP|" + stored));
  CHECK_FALSE(is_filled(make(kTwo) + kWidth + "JMP_Z past|" + loop(1, kTwo, stored) + "past:|"));
}

TEST_CASE("every way round a filling loop must store, and one short search covers them all") {
  const Code stored = store(kArray, kI);
  const auto fills = [](int ways, const Code& body, const Code& last_body) {
    const auto way_round = [&](const Code& other) {
      return kWidth + "JMP_Z " + other + "|" + body + kI + "inc.uint64|STORE_VAR @1|JMP test1|" +
             other + ":|";
    };
    Code all;
    for (int way = 0; way < ways; ++way) all += way_round("other" + std::to_string(way));
    return is_filled(make(kTwo) + loop(1, kTwo, all + last_body));
  };
  CHECK(fills(3, stored, stored));
  CHECK_FALSE(fills(3, stored, ""));
  CHECK_FALSE(fills(3, "", stored));
  CHECK_FALSE(fills(700, stored, stored));
}

TEST_CASE("two loops fill a grid") {
  const Code made = make(kHeight + kWidth + "UINT_MUL|");
  const auto cell = [](const Code& stride) {
    return store(kArray, kI + stride + "UINT_MUL|" + kJ + "UINT_ADD|");
  };
  const Counting signed_count{.test = "INT_LESS_THAN|"};
  CHECK(is_filled(made + loop(1, kHeight, loop(2, kWidth, cell(kWidth)))));
  CHECK(is_filled(made + loop(2, kWidth, loop(1, kHeight, cell(kWidth)))));

  CHECK_FALSE(is_filled(made + loop(1, kHeight, loop(2, kWidth, cell(kHeight)))));
  CHECK_FALSE(is_filled(made + loop(1, kHeight, loop(2, kHeight, cell(kWidth)))));
  CHECK_FALSE(is_filled(made + loop(1, kHeight, "") + loop(2, kWidth, cell(kWidth))));
  CHECK_FALSE(
      is_filled(made + loop(1, kHeight, kI + "JMP_Z next1|" + loop(2, kWidth, cell(kWidth)))));
  CHECK_FALSE(is_filled(made + loop(1, kHeight, loop(2, kWidth, cell(kWidth)), signed_count)));
}

TEST_CASE("a loop may fill an array through the cell that holds it") {
  const Code address = kHolder + "GET_FIELD_ADDR #0|";
  CHECK(
      is_filled(make_held(kWidth) + loop(1, address + "EXTERN_CALL &5|", store(kHeld, kI)), kHeld));

  const Code size = kHolder + "GET_FIELD #1|";
  const Code set_size = kHolder + kWidth + "SET_FIELD #1|";
  CHECK(is_filled(set_size + make_held(kWidth) + loop(1, size, store(kHeld, kI)), kHeld));
  CHECK(is_filled(make_held(size) + loop(1, size, store(kHeld, kI)), kHeld));
  CHECK_FALSE(is_filled(make_held(size) + loop(1, size, store(kHeld, kI) + set_size), kHeld));

  const Code row = kI + kArray + "INDEX_LOAD|";
  const auto rows = [&](const Code& filled) {
    return make(kHeight) + loop(1, kHeight,
                                kI + kArray + kWidth + "NEW_ARRAY|INDEX_STORE|" +
                                    loop(2, kWidth, store(filled, kJ)));
  };
  CHECK(is_filled(rows(row), first_of(kArray)));
  CHECK_FALSE(is_filled(rows(first_of(kArray)), first_of(kArray)));

  const Code keep_in_memory = "LOAD_VAR_ADDR @0|" + kArray + "STORE_INDIRECT|";
  CHECK(is_filled(make(kTwo) + loop(1, kTwo, store(kArray, kI)) + keep_in_memory));
}

TEST_CASE("an array in a cell must not be seen, replaced or left before it is filled") {
  const auto fills = [](const Code& also, const Code& helper = "") {
    return is_filled(make_held(kTwo) + loop(1, kTwo, store(kHeld, kI) + also), kHeld, helper);
  };
  const Code call = kHolder + "CALL helper|POP|";
  const Code passed = "LOAD_VAR @0|GET_FIELD #0|";
  CHECK(fills(call, "helper:|LOAD_VAR @0|" + kOne + "SET_FIELD #1"));

  CHECK_FALSE(fills(first_of(kHeld) + "POP|"));
  CHECK_FALSE(fills(kHolder + kPrint));
  CHECK_FALSE(fills(kZero + kHeld + "INDEX_GET_ADDR|LOAD_INDIRECT|POP|"));
  CHECK_FALSE(fills(call, "helper:|LOAD_VAR @0|CALL helper|" + first_of(passed) + "RETURN"));
  CHECK_FALSE(fills(kHolder + kHeld + "SET_FIELD #0|"));
  CHECK_FALSE(fills(call, "helper:|LOAD_VAR @0|" + passed + "SET_FIELD #0"));
  CHECK_FALSE(fills(kI + "JMP_Z next1|RETURN|"));
  CHECK_FALSE(is_filled(
      "again:|" + make_held(kTwo) + loop(1, kTwo, store(kHeld, kI) + kI + "JMP_Z again|"), kHeld));
}

TEST_CASE("a field holds no unit if its constructor writes it first") {
  const auto kinds_after = [](const std::string& before_store) {
    return Inferred("NEW_OBJ #0|CALL helper|GET_FIELD #0|EXTERN_CALL &4|HALT|helper:|" +
                    before_store + "LOAD_VAR @0|LOAD_CONST &3|SET_FIELD #0|end:|LOAD_VAR @0|RETURN")
        .printed_kinds();
  };
  const KindSet with_unit{Kind::Unit, Kind::Float64};
  CHECK(kinds_after("") == Kind::Float64);
  CHECK(kinds_after("LOAD_VAR @0|GET_FIELD #1|POP|") == Kind::Float64);
  CHECK(kinds_after("LOAD_VAR @0|GET_FIELD #0|POP|") == with_unit);
  CHECK(kinds_after("LOAD_CONST &6|JMP_Z end|") == with_unit);
  CHECK(kinds_after("LOAD_VAR @0|LOAD_VAR @0|SET_FIELD #1|") == with_unit);
}

}  // namespace aot::atlas
