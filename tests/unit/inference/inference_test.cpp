#include <catch2/catch.hpp>

#include "aot/atlas/translation/object_cycles.hpp"
#include "tests/unit/inference/inferred.hpp"

namespace aot::atlas {
namespace {

// Slot 0 holds the first constant, or else the second.
std::string either(int first, int second) {
  return "LOAD_CONST &" + std::to_string(first) + "|STORE_VAR @0|LOAD_CONST &6|JMP_Z join|" +
         "LOAD_CONST &" + std::to_string(second) + "|STORE_VAR @0|join:|";
}

}  // namespace

TEST_CASE("a whole number takes the kind that it mixes with") {
  const Inferred inferred(either(2, 3) + "LOAD_VAR @0|EXTERN_CALL &4");
  CHECK(inferred.printed_kinds() == Kind::Float64);
  CHECK_FALSE(inferred.needs_tag(inferred.printed()));
  CHECK(Inferred(either(2, 10) + "LOAD_VAR @0|EXTERN_CALL &4").printed_kinds() == Kind::Int8);
}

TEST_CASE("a whole number does not become a float where the program could tell") {
  const std::string print = "LOAD_VAR @0|EXTERN_CALL &4|";
  const std::string add_as_float = "LOAD_VAR @0|DUP|FLOAT_ADD|";
  const auto code = GENERATE_REF(either(2, 3) + print + add_as_float + "LOAD_VAR @0|DUP|INT_ADD",
                                 either(2, 3) + print + add_as_float + "LOAD_VAR @0|CAST_TO #9",
                                 either(2, 3) + print + add_as_float + "LOAD_VAR @0|CAST_TO #2",
                                 either(9, 3) + print + add_as_float);
  const Inferred inferred(code);
  CHECK(inferred.printed_kinds() == KindSet{Kind::Whole, Kind::Float64});
  CHECK(inferred.needs_tag(inferred.printed()));
}

TEST_CASE("a slot has one kind at a time") {
  const Inferred inferred(
      "LOAD_CONST &7|STORE_VAR @0|LOAD_CONST &8|STORE_VAR @0|LOAD_VAR @0|EXTERN_CALL &4");
  CHECK(inferred.printed_kinds() == Kind::Char);
}

TEST_CASE("elements store a tag only if something can observe it") {
  const std::string load =
      "LOAD_CONST &2|NEW_ARRAY|STORE_VAR @0|LOAD_CONST &0|LOAD_VAR @0|LOAD_CONST &6|INDEX_STORE|"
      "LOAD_CONST &1|LOAD_VAR @0|INDEX_LOAD|";
  CHECK(Inferred(load + "JMP_Z 0|HALT").element_format().size() == 1);
  CHECK(Inferred(load + "EXTERN_CALL &4").element_format().has_kind);
  CHECK(Inferred(load + "LOAD_VAR @0|EXTERN_CALL &4").element_format().has_kind);
}

TEST_CASE("elements are as narrow as their kinds allow") {
  const auto format =
      Inferred(either(10, 11) + "LOAD_CONST &0|LOAD_CONST &2|NEW_ARRAY|LOAD_VAR @0|INDEX_STORE")
          .element_format();
  CHECK(format.bits_size == 2);
  CHECK(format.bits_signed);
}

TEST_CASE("a slot stays in memory only if a reference can see it change") {
  const std::string set = "LOAD_CONST &2|NEW_ARRAY|STORE_VAR @0|";
  const auto in_loop = [&](const std::string& helper) {
    return Inferred("again:|" + set +
                    "LOAD_VAR_ADDR @0|CALL helper|STORE_VAR @1|JMP again|helper:|" + helper)
        .keeps_a_slot_in_memory();
  };
  CHECK_FALSE(in_loop("LOAD_VAR @0|EXTERN_CALL &5|RETURN"));
  CHECK_FALSE(in_loop("LOAD_VAR_ADDR @0|CALL helper|POP"));
  CHECK(in_loop("LOAD_VAR @0|RETURN"));
  CHECK(in_loop("LOAD_VAR @0|LOAD_CONST &1|STORE_INDIRECT"));
  CHECK(in_loop("NEW_OBJ #0|LOAD_VAR @0|SET_FIELD #0"));
  CHECK(in_loop("LOAD_VAR @0|DUP|INT_ADD|POP"));
  CHECK(Inferred("LOAD_CONST &1|NEW_ARRAY|DUP|LOAD_CONST &0|SWAP|LOAD_VAR_ADDR "
                 "@0|INDEX_STORE|EXTERN_CALL &12")
            .keeps_a_slot_in_memory());
  CHECK(Inferred(set + "LOAD_VAR_ADDR @0|" + set + "EXTERN_CALL &5").keeps_a_slot_in_memory());
}

TEST_CASE("storing through one reference to a slot does not keep the others") {
  const auto passes_reference = [](const std::string& code) {
    const Inferred inferred("LOAD_CONST &7|STORE_VAR @0|" + code +
                            "|HALT|helper:|LOAD_VAR @0|EXTERN_CALL &4");
    return inferred.printed_kinds().contains(Kind::Reference);
  };
  const std::string store = "LOAD_CONST &7|STORE_INDIRECT|";
  CHECK_FALSE(passes_reference("LOAD_VAR_ADDR @0|CALL helper|LOAD_VAR_ADDR @0|" + store));
  CHECK(passes_reference("LOAD_VAR_ADDR @0|LOAD_VAR_ADDR @0|" + store + "CALL helper"));
  CHECK(passes_reference("LOAD_VAR_ADDR @0|LOAD_VAR_ADDR @0|SWAP|" + store + "CALL helper"));
  CHECK(passes_reference(
      "NEW_OBJ #0|DUP|LOAD_VAR_ADDR @0|SET_FIELD #0|LOAD_VAR_ADDR @0|SWAP|GET_FIELD #0|" + store +
      "CALL helper"));
}

TEST_CASE("a struct has the fields that its own objects are accessed at") {
  const Program program = program_of(
      "NEW_OBJ #0|CALL helper|NEW_OBJ #1|DUP|CALL helper|POP|GET_FIELD #4|HALT|"
      "helper:|LOAD_VAR_ADDR @0|GET_FIELD #1|RETURN");
  CHECK(program.structs[0].field_count == 2);
  CHECK(program.structs[1].field_count == 5);
}

TEST_CASE("only a string that is stored into is mutable") {
  const Inferred inferred(
      "LOAD_CONST &0|LOAD_CONST &7|DUP|EXTERN_CALL &4|POP|CLONE_STRING|LOAD_CONST &8|STRING_STORE");
  CHECK(inferred.holds_mutable_string(inferred.result_of(Operation::CloneString)));
  CHECK_FALSE(inferred.holds_mutable_string(inferred.printed()));
}

TEST_CASE("a cycle may pass through a reference into its own object") {
  const auto may_cycle = [](const std::string& stored) {
    const Inferred inferred("NEW_OBJ #0|DUP|" + stored + "SET_FIELD #0");
    const ValueId object =
        inferred.find([](const Statement& each) { return each.performs(Operation::StoreField); })
            ->inputs[0];
    const auto in_cycle = find_shapes_in_cycles(inferred.flow());
    return in_cycle[inferred.flow().shape_of(object, Kind::Struct)];
  };
  CHECK(may_cycle(""));
  CHECK(may_cycle("GET_FIELD_ADDR #1|"));
  CHECK_FALSE(may_cycle("POP|NEW_OBJ #1|"));
}

}  // namespace aot::atlas
