#include <fmt/core.h>

#include "aot/atlas/limits.hpp"
#include "tests/unit/atlas/helpers.hpp"

namespace aot::atlas::testing {
namespace {

std::vector<BasicBlock> blocks_of_main(const std::string& code) {
  return function_named(load_text(with_code("main:\n" + code)).program, "main").blocks;
}

std::vector<uint32_t> entry_heights(const std::string& code) {
  std::vector<uint32_t> heights;
  for (const BasicBlock& block : blocks_of_main(code)) heights.push_back(block.entry_height);
  return heights;
}

TEST_CASE("blocks keep the values that are read later, and drop residue") {
  const std::string branch = "LOAD_CONST &1\nLOAD_CONST &0\nLOAD_VAR @0\nJMP_Z 1\nNOOP\n";
  CHECK(entry_heights(branch + "HALT") == std::vector<uint32_t>{0, 0, 0});
  CHECK(entry_heights(branch + "RETURN") == std::vector<uint32_t>{0, 1, 1});
  CHECK(entry_heights(branch + "INT_ADD") == std::vector<uint32_t>{0, 2, 2});
}

TEST_CASE("the stack may grow in a loop") {
  CHECK(entry_heights("LOAD_CONST &0\nloop: LOAD_CONST &1\nLOAD_VAR @0\nJMP_Z loop\nINT_ADD") ==
        std::vector<uint32_t>{0, 1, 2});
}

TEST_CASE("POP and RETURN go by the lowest height at a join") {
  const auto blocks = blocks_of_main("LOAD_VAR @0\nJMP_Z 1\nLOAD_CONST &0\nPOP\nRETURN");
  CHECK(blocks.at(0).successors == std::vector<uint32_t>{1, 2});
  CHECK(blocks.at(2).steps.at(0).operation == Operation::Nothing);
  CHECK(blocks.at(2).steps.at(1).operation == Operation::ReturnUnit);
}

TEST_CASE("a jump to the end of a function returns unit") {
  const auto blocks = blocks_of_main("JMP 1\nHALT");
  REQUIRE(blocks.size() == 2);
  CHECK(blocks[1].steps.at(0).operation == Operation::ReturnUnit);
}

TEST_CASE("only what main reaches is verified, through function constants too") {
  const Program program =
      load_text(
          "section .data\n0 = [[function : @9]]\n1 = function : @5\n2 = \"no such extern\"\n"
          "section .functions\nunused @5\nheld @9 args 2\nsection .text\n"
          "main: LOAD_CONST &0\nHALT\nJMP 1000\nCALL @77\n"
          "unused: INT_ADD\nEXTERN_CALL &2\nLOAD_CONST &99\nheld: LOAD_VAR @4\nRETURN")
          .program;
  CHECK(function_named(program, "unused").blocks.empty());
  CHECK(function_named(program, "held").slot_count == 5);
  CHECK(program.constants[0].elements.at(0).elements.at(0).bits == (2 | uint64_t{2} << 32));
  CHECK(program.constants[1] == Constant{});
}

TEST_CASE("a kind that might be right at run time is accepted") {
  const std::string code =
      GENERATE("LOAD_CONST &1\nLOAD_CONST &1\nINT_ADD", "LOAD_CONST &1\nGET_FIELD #0",
               "LOAD_CONST &0\nDUP\nFLOAT_ADD\nDUP\nINT_ADD", "LOAD_CONST &2\nLOAD_INDIRECT",
               "LOAD_CONST &2\nSTORE_VAR @0\nLOAD_VAR @0\nneg.int64", "LOAD_CONST &2\nDUP\neq.unit",
               "LOAD_CONST &0\nNEW_ARRAY\nCAST_TO int64", "LOAD_VAR_ADDR @0\nCLONE_STRING",
               "LOAD_CONST &2\nLOAD_VAR @0\nJMP_Z 2\nPOP\nLOAD_CONST &0\nneg.int64");
  CHECK_NOTHROW(blocks_of_main(code));
}

TEST_CASE("a wrong kind is found where every path agrees on it, but not in a loop") {
  const std::string branch = "LOAD_CONST &2\nLOAD_VAR @0\nJMP_Z join\nPOP\nLOAD_CONST &2\n";
  CHECK_THROWS_WITH(blocks_of_main(branch + "join: neg.int64"), Catch::Contains("type mismatch"));
  CHECK_NOTHROW(blocks_of_main(branch + "join: neg.int64\nJMP join"));
}

TEST_CASE("a limit that stops the verifier keeps the errors before it") {
  CHECK_THROWS_WITH(
      blocks_of_main("NEW_OBJ #0\n" + repeated("DUP\n", 2100) + repeated("JMP 0\n", 2100) +
                     repeated("POP\n", 2100)),
      Catch::Contains("there is no struct 0") && Catch::Contains("more operands pass"));
}

TEST_CASE("a declared extern hides a builtin, and only those that are called are kept") {
  const std::string listing =
      with_code("main: LOAD_CONST &0\nDUP\nEXTERN_CALL &2") + "section .externs\nspare()";
  const Program program = load_bytes("test", listing, {"println(int8, float32) -> str"}).program;
  CHECK(program.foreign_functions ==
        std::vector<ForeignFunction>{{"println", {Kind::Int8, Kind::Float32}, Kind::String}});
  CHECK(program.functions[0].blocks[0].steps[2].operation == Operation::CallForeign);
  CHECK_NOTHROW(load_bytes("test", listing, {"spare() -> unit"}));
  CHECK_THROWS_WITH(load_bytes("test", listing, {"spare() -> bool"}),
                    Catch::StartsWith("--extern:1:1: error: the extern 'spare' is already"));
}

TEST_CASE("lists nest up to the limit") {
  const auto nested = [](size_t depth) {
    return fmt::format("section .data\n0 = {}{}\nsection .text\nmain:", repeated("[", depth),
                       repeated("]", depth));
  };
  CHECK_NOTHROW(load_text(nested(kMaxNesting)));
  CHECK_THROWS_WITH(load_text(nested(100'000)), Catch::Contains("nest deeper than the limit"));
}

TEST_CASE("a small module cannot ask for much memory") {
  std::string calls;
  std::string functions;
  std::string creations;
  std::string structs = "section .structs\n";
  for (int index = 0; index < 17; ++index) {
    calls += fmt::format("CALL f{}\n", index);
    functions += fmt::format("f{}: LOAD_CONST &0\nSTORE_VAR @{}\n", index, kMaxSlots - 1);
    creations += fmt::format("NEW_OBJ #{}\nGET_FIELD #{}\n", index, kMaxFields - 1);
    structs += fmt::format("S @{}\n", index);
  }
  CHECK_THROWS_WITH(load_text(with_code("main:\n" + calls + functions)),
                    Catch::Contains("more slots than the limit"));
  CHECK_THROWS_WITH(load_text(structs + with_code("main:\n" + creations)),
                    Catch::Contains("fields in all, more than the limit"));
  CHECK_THROWS_WITH(blocks_of_main(repeated("LOAD_CONST &0\n", 2100) + repeated("JMP 0\n", 2100) +
                                   repeated("POP\n", 2100)),
                    Catch::Contains("more operands pass from block to block"));
}

}  // namespace
}  // namespace aot::atlas::testing
