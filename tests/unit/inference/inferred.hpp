// Runs inference on a few instructions.
#pragma once

#include <algorithm>
#include <string>

#include "aot/atlas/inference/field_counts.hpp"
#include "aot/atlas/inference/inference.hpp"
#include "aot/atlas/load.hpp"
#include "aot/atlas/translation/representation.hpp"

namespace aot::atlas {

inline constexpr std::string_view kPreamble = R"(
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
inline Program program_of(std::string code) {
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

}  // namespace aot::atlas
