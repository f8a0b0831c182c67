#include "aot/atlas/inference/inference.hpp"

#include <algorithm>
#include <catch2/catch.hpp>

#include "aot/atlas/inference/field_counts.hpp"
#include "aot/atlas/load.hpp"
#include "aot/atlas/translation/object_cycles.hpp"
#include "aot/atlas/translation/representation.hpp"

namespace aot::atlas {
namespace {

constexpr std::string_view kPreamble = R"(
section .data
  0 = 0
  1 = 1
  2 = 2
  3 = 2.5
  4 = "println"
  5 = "len"
  6 = true
  7 = "text"
  8 = 'c'
  9 = 9007199254740993
  10 = int8 : -1
  11 = uint8 : 200
  12 = "from_chars"
section .structs
  First @0
  Second @1
)";

// `main` comes first, and a `|` ends a line. `helper`, if it is there, takes one argument.
Program program_of(std::string code) {
  std::replace(code.begin(), code.end(), '|', '\n');
  const bool has_helper = code.find("helper:") != std::string::npos;
  const std::string functions = has_helper ? "section .functions\nhelper @0 args 1\n" : "";
  Program program =
      load_bytes("test", std::string(kPreamble) + functions + "section .text\nmain:\n" + code)
          .program;
  infer_field_counts(program);
  return program;
}

class Inferred : public Inference {
 public:
  explicit Inferred(const std::string& code) : Inference(program_of(code)) {}

  template <typename Predicate>
  const Statement* find(Predicate matches) const {
    const Statement* last = nullptr;
    graph().for_each_statement([&](const Statement& statement) {
      if (matches(statement)) last = &statement;
    });
    return last;
  }

  ValueId result_of(Operation operation) const {
    return find([&](const Statement& each) { return each.performs(operation); })->result;
  }
  ValueId printed() const {
    return find([](const Statement& each) { return each.calls(Builtin::Println); })->inputs[0];
  }
  KindSet printed_kinds() const { return flow().kinds(printed()); }
  bool keeps_a_slot_in_memory() const {
    return find([](const Statement& each) { return each.action == Action::NewCell; }) != nullptr;
  }
  runtime::CellFormat element_format() const {
    const ShapeId element = flow().shape_of(result_of(Operation::NewArray), Kind::Array);
    return Representation(*this, flow()[element].content).cell_format();
  }
};

// Slot 0 holds the first constant, or else the second.
std::string either(int first, int second) {
  return "LOAD_CONST &" + std::to_string(first) + "|STORE_VAR @0|LOAD_CONST &6|JMP_Z join|" +
         "LOAD_CONST &" + std::to_string(second) + "|STORE_VAR @0|join:|";
}

// Slot 0 holds an array of two elements, and slot 1 counts from `start` up to constant `bound`.
std::string filled(int start, int bound, const std::string& before_store = "") {
  return "LOAD_CONST &2|NEW_ARRAY|STORE_VAR @0|LOAD_CONST &" + std::to_string(start) +
         "|STORE_VAR @1|test:|LOAD_VAR @1|LOAD_CONST &" + std::to_string(bound) +
         "|UINT_LESS_THAN|JMP_Z done|" + before_store +
         "LOAD_VAR @1|LOAD_VAR @0|LOAD_CONST &3|INDEX_STORE|next:|"
         "LOAD_VAR @1|LOAD_CONST &1|UINT_ADD|STORE_VAR @1|JMP test|done:|"
         "LOAD_CONST &0|LOAD_VAR @0|INDEX_LOAD|EXTERN_CALL &4";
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

TEST_CASE("an array holds no unit after a loop that fills all of it") {
  const KindSet with_unit{Kind::Unit, Kind::Float64};
  CHECK(Inferred(filled(0, 2)).printed_kinds() == Kind::Float64);
  CHECK(Inferred(filled(1, 2)).printed_kinds() == with_unit);
  CHECK(Inferred(filled(0, 1)).printed_kinds() == with_unit);
  CHECK(Inferred(filled(0, 2, "LOAD_VAR @1|JMP_Z next|")).printed_kinds() == with_unit);
  CHECK(Inferred(filled(0, 2, "LOAD_VAR @1|JMP_Z done|")).printed_kinds() == with_unit);
  CHECK(Inferred(filled(0, 2, "LOAD_VAR @1|LOAD_VAR @0|INDEX_LOAD|POP|")).printed_kinds() ==
        with_unit);
}

TEST_CASE("a filling loop may run up to and including the last index") {
  const auto kinds_with = [](const std::string& test) {
    return Inferred(
               "LOAD_CONST &2|STORE_VAR @2|LOAD_VAR @2|LOAD_CONST &1|INT_ADD|NEW_ARRAY|STORE_VAR "
               "@0|"
               "LOAD_CONST &0|STORE_VAR @1|test:|LOAD_VAR @1|LOAD_VAR @2|" +
               test +
               "|JMP_Z done|LOAD_VAR @1|LOAD_VAR @0|LOAD_CONST &3|INDEX_STORE|"
               "LOAD_VAR @1|inc.int64|STORE_VAR @1|JMP test|done:|LOAD_VAR @2|LOAD_VAR "
               "@0|INDEX_LOAD|EXTERN_CALL &4")
        .printed_kinds();
  };
  CHECK(kinds_with("INT_LESS_THAN_EQUAL") == Kind::Float64);
  CHECK(kinds_with("INT_LESS_THAN") == KindSet{Kind::Unit, Kind::Float64});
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
