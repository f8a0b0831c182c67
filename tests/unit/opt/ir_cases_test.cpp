// Runs each tests/ir/PASS/NAME.ir, which holds:
//
//   passes: NAME...     on one line; the module is checked before and after each
//   ...                 the input
//   expect:             or `expect: unchanged`, and nothing more
//   ...                 every function with a body afterwards; the input's declarations carry over
//
// Names of values and blocks, and the order of blocks, do not matter. Locations count if the
// expected text has any. `test_opt "passes*" -c PASS/NAME.ir` runs one case.
#include <algorithm>
#include <catch2/catch.hpp>
#include <filesystem>
#include <fstream>
#include <sstream>
#include <string>
#include <utility>
#include <vector>

#include "codegen/ir/checker.hpp"
#include "codegen/ir/edges.hpp"
#include "codegen/ir/parser.hpp"
#include "codegen/ir/printer.hpp"
#include "codegen/opt/pipeline.hpp"

namespace codegen::opt {
namespace {

struct IrCase {
  std::string passes;
  std::string input;  // Both texts keep the file's line numbers.
  std::string expected;
};

IrCase read_ir_case(const std::filesystem::path& path) {
  IrCase result;
  std::ifstream file(path);
  bool in_expected = false;
  for (std::string line; std::getline(file, line);) {
    if (line.starts_with("passes:")) {
      result.passes = std::exchange(line, "").substr(sizeof "passes:" - 1);
    } else if (line == "expect: unchanged") {
      result.expected = result.input;
      break;
    } else if (line == "expect:") {
      in_expected = true;
      line.clear();
    }
    const bool is_declaration = line.starts_with("extern ") || line.starts_with("data ") ||
                                line.starts_with("immutable ") || line.starts_with("region ") ||
                                line.starts_with("on_stack_overflow ");
    if (!in_expected) result.input += line + '\n';
    result.expected += in_expected || is_declaration ? line + '\n' : "\n";
  }
  return result;
}

std::string canonical_bodies(ir::Module& module, ir::PrintOptions options) {
  std::string text;
  for (const ir::FunctionId id : module.functions.ids()) {
    if (!module.functions[id].has_body()) continue;
    ir::remove_unreachable_blocks(module.functions[id]);
    text += ir::print(module, id, options);
  }
  return text;
}

void run_ir_case(const IrCase& test) {
  REQUIRE_FALSE(test.passes.empty());
  ir::Module module = ir::parse(test.input);
  ir::check(module);
  std::istringstream passes(test.passes);
  for (std::string pass; passes >> pass;) {
    INFO("after " << pass);
    run_pass(module, pass);
    ir::check(module);
  }
  ir::Module expected = ir::parse(test.expected);
  const ir::PrintOptions options{.locations = !expected.locations.empty()};
  CHECK(canonical_bodies(module, options) == canonical_bodies(expected, options));
}

}  // namespace

TEST_CASE("passes give the expected IR") {
  const std::filesystem::path root = TESTS_DIR "/ir";
  std::vector<std::filesystem::path> paths;
  for (const auto& entry : std::filesystem::recursive_directory_iterator(root)) {
    if (entry.path().extension() == ".ir") paths.push_back(entry.path());
  }
  std::ranges::sort(paths);
  for (const auto& path : paths) {
    DYNAMIC_SECTION(path.lexically_relative(root).string()) {
      run_ir_case(read_ir_case(path));
    }
  }
}

}  // namespace codegen::opt
