#include "aot/atlas/binary/abc.hpp"
#include "aot/atlas/listing/writer.hpp"
#include "aot/support/temporary.hpp"
#include "tests/unit/atlas/helpers.hpp"

namespace aot::atlas::testing {
namespace {

LoadedProgram load(const std::string& path) {
  const std::string file = support::is_folder(path) ? find_compiler_output(path) : path;
  return load_file(file, support::read_file(file));
}

// Each reached function's argument count, and the instructions that it runs.
std::vector<std::vector<uint32_t>> outline(const Program& program) {
  std::vector<std::vector<uint32_t>> functions;
  for (const Function& function : program.functions) {
    if (function.blocks.empty()) continue;
    functions.push_back({function.argument_count});
    for (const BasicBlock& block : function.blocks) {
      for (const Step& step : block.steps) functions.back().push_back(step.instruction);
    }
  }
  return functions;
}

uint32_t arguments_of_f(const std::string& code) {
  return function_named(load_text(with_code(code)).program, "f").argument_count;
}

struct CompilerOutput {
  std::string file(const std::string& name) const { return support::path_in(folder.path(), name); }

  void write(const std::string& prefix = "") const {
    support::write_file(file(prefix + "output.atlas_asm"), listing);
    support::write_file(file(prefix + "output.atlasc"), companion);
  }

  support::Temporary folder = support::Temporary::folder();
  std::string listing =
      "section .data\n\t0000 = 5\n\t0001 = \"print\"\nsection .functions\n\tBox &[a; 2] @0007\n"
      "section .text\n\tLOAD_CONST &0000\n\tDUP\n\tINT_ADD\n\tCALL @0007\n\tEXTERN_CALL &0001\n"
      "\tJMP 0\n\tHALT\n\tRETURN\n";
  std::string companion =
      "main:\n\t0000 LoadConst 5\n\t0001 Dup\n\t0002 Add Integer\n\t0003 Call Box &[a; 2] 1\n"
      "\t0004 ExternCall print\n\t0005 Jmp 0\n\t0006 Halt\nBox &[a; 2]:\n\t0007 Return\n";
};

TEST_CASE("the corpus survives .abc and listings, and is solved without output.atlasc") {
  for (const char* group : {"atlas77-0.6.4", "atlas77-0.7.3", "beyond-the-vm"}) {
    for (const std::string& folder : files_in(std::string("corpus/") + group)) {
      INFO(folder);
      const LoadedProgram pair = load(folder);
      CHECK(read_abc("test", write_abc(pair.module)) == pair.module);
      const std::string listing = write_listing(pair.module);
      CHECK(write_listing(load_text(listing).module) == listing);
      CHECK(outline(load_text(support::read_file(pair.files.at(0))).program) ==
            outline(pair.program));
    }
  }
}

TEST_CASE_METHOD(CompilerOutput, "either file, their folder or the project gives the same module") {
  std::filesystem::create_directory(file("build"));
  CHECK_THROWS_WITH(load(folder.path()), Catch::Contains("run 'atlas_77 build'"));
  write("build/");
  const LoadedProgram project = load(folder.path());
  CHECK(project.files == std::vector{file("build/output.atlas_asm"), file("build/output.atlasc")});
  CHECK(function_named(project.program, "Box &[a; 2]").argument_count == 1);
  for (const char* name : {"build", "build/output.atlas_asm", "build/output.atlasc"}) {
    CHECK(load(file(name)).module == project.module);
  }
  write();
  CHECK_THROWS_WITH(load(folder.path()), Catch::Contains("there are two builds"));
}

TEST_CASE_METHOD(CompilerOutput, "a pair that differs anywhere is refused") {
  const auto [from, to] = GENERATE(table<std::string, std::string>({
      {"LoadConst 5", "LoadConst 6"},
      {"Dup", "Pop"},
      {"Add Integer", "Add Float"},
      {"Call Box", "Call Bag"},
      {"print", "println"},
      {"Jmp 0", "Jmp 1"},
      {"2]:", "3]:"},
      {"\t0007 Return\n", ""},
      {"Return\n", "Return\n\t0008 Return\n"},
      {"main:\n\t0000", "section .text\n"},
  }));
  companion.replace(companion.find(from), from.size(), to);
  write();
  CHECK_THROWS_WITH(load(folder.path()), Catch::Contains("does not belong with"));
}

TEST_CASE_METHOD(CompilerOutput, "both zeros load the one that the compiler pooled") {
  const std::string type = GENERATE("", "float64 : ");
  listing = "section .data\n0 = " + type + "-0\nsection .text\nLOAD_CONST &0\nLOAD_CONST &0\nHALT";
  companion = "main:\n0 LoadConst " + type + "-0\n1 LoadConst " + type + "0\n2 Halt";
  write();
  CHECK(load(folder.path()).program.constants.at(0) == Constant{Kind::Float64, uint64_t{1} << 63});
}

TEST_CASE_METHOD(CompilerOutput, "output.atlasc alone names the file that is missing") {
  support::write_file(file("output.atlasc"), companion);
  CHECK_THROWS_WITH(load(file("output.atlasc")),
                    Catch::Contains("output.atlas_asm', which is missing"));
}

TEST_CASE_METHOD(CompilerOutput, "a listing with labels ignores a stale output.atlasc") {
  listing = "section .text\nmain: HALT";
  write();
  CHECK(load(folder.path()).files.size() == 1);
}

TEST_CASE("argument counts are inferred in listings that people write") {
  const std::string push = "LOAD_CONST &0\n";
  const std::string first = "HALT\nf: LOAD_VAR @0\nRETURN";
  SECTION("from the slots read before they are written") {
    CHECK(arguments_of_f("main:\n" + push + push +
                         "CALL f\nHALT\nf: LOAD_VAR @1\nSTORE_VAR @2\nLOAD_VAR @2\nRETURN") == 2);
  }
  SECTION("an argument that is never read shows at the call") {
    CHECK(arguments_of_f("main:\n" + push + push + "CALL f\nPOP\n" + first) == 2);
  }
  SECTION("a value that waits under the call is no argument") {
    CHECK(arguments_of_f("main:\n" + push + push + "CALL f\nINT_ADD\nPOP\n" + first) == 1);
    CHECK(arguments_of_f("main:\n" + push + push + "CALL f\nSTORE_VAR @0\nPOP\n" + first) == 1);
    CHECK(arguments_of_f("main:\n" + push + push + "CALL f\nJMP_Z 0\nEXTERN_CALL &2\n" + first) ==
          1);
  }
  SECTION("a unit that nobody pops is no argument") {
    CHECK(arguments_of_f("main:\n" + push + "EXTERN_CALL &2\n" + push + "CALL f\n" + first) == 1);
    CHECK(arguments_of_f("main: LOAD_CONST &1\n" + push + "CALL f\n" + first) == 1);
    CHECK(arguments_of_f("g: RETURN\nmain: CALL g\n" + push + "CALL f\n" + first) == 1);
  }
  SECTION("a function that is only ever called indirectly takes what it reads") {
    CHECK(function_named(load_text("section .data\n0 = function : @1\nsection .functions\nf @1\n"
                                   "section .text\nmain: LOAD_CONST &0\n" +
                                   first)
                             .program,
                         "f")
              .argument_count == 1);
  }
}

TEST_CASE("a listing with one piece of code needs no label") {
  CHECK(outline(load_text(with_code("LOAD_CONST &0\nEXTERN_CALL &2\nRETURN")).program) ==
        std::vector<std::vector<uint32_t>>{{0, 0, 1, 2}});
}

}  // namespace
}  // namespace aot::atlas::testing
