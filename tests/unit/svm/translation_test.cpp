// That loops are compiled to registers and direct jumps. The end-to-end cases check their results.

#include <algorithm>
#include <catch2/catch.hpp>
#include <set>
#include <string>

#include "aot/svm/text_reader.hpp"
#include "aot/svm/translation/translate.hpp"
#include "codegen/graph/loop_forest.hpp"
#include "codegen/ir/checker.hpp"
#include "codegen/ir/edges.hpp"
#include "codegen/opt/pipeline.hpp"

namespace aot::svm {
namespace {

using namespace codegen;

// Multiplies the value that is on the stack when it starts. Nothing else in a test multiplies
// floats.
std::string hot_loop(const std::string& jump = "JNZ .loop") {
  return "loop: COPY f64\nMUL f64\nINC f64\nCOPY f64\nPUSH u64 0\nGT f64\n" + jump +
         "\nTYPE f64\nEXT 0\n";
}

// The operations of the innermost loops that multiply floats, after optimisation.
std::set<ir::Opcode> operations_in_hot_loop(const std::string& text) {
  ir::Module module = translate(read_text({"test", text}));
  ir::check(module);
  opt::run_pipeline(module, opt::Level::O2, [](std::string_view, const auto& pass) { pass(); });
  ir::Function& function = *std::ranges::find(module.functions, "atlas_main", &ir::Function::name);
  ir::remove_unreachable_blocks(function);
  const graph::Digraph control_flow = function.control_flow();
  const graph::LoopForest forest(control_flow, graph::DominatorTree(control_flow));

  std::set<ir::Opcode> found;
  for (const graph::Loop loop : forest.loops()) {
    std::set<ir::Opcode> opcodes;
    for (const ir::Block block : forest.nodes(loop)) {
      for (const ir::Value value : function[block].instructions) {
        opcodes.insert(function[value].opcode);
      }
    }
    if (forest.is_innermost(loop) && opcodes.contains(ir::Opcode::FMul)) found.merge(opcodes);
  }
  return found;
}

void check_runs_in_registers(const std::string& text) {
  INFO(text);
  const std::set<ir::Opcode> found = operations_in_hot_loop(text);
  CHECK(found.contains(ir::Opcode::FMul));
  using enum ir::Opcode;
  for (const ir::Opcode slow : {Load, Store, Call, Switch, Bitcast}) {
    CHECK_FALSE(found.contains(slow));
  }
}

TEST_CASE("a loop at a known depth has no checks of the stack") {
  check_runs_in_registers("PUSH u64 1\n" + hot_loop());
  CHECK_FALSE(operations_in_hot_loop("PUSH u64 1\n" + hot_loop()).contains(ir::Opcode::Guard));
}

TEST_CASE("a jump through %addr is direct where that holds a constant") {
  check_runs_in_registers("PUSH u64 1\nMOV usize %addr .loop\n" + hot_loop("GNZ"));
}

TEST_CASE("a loop stays in registers whatever the rest of the program does") {
  const char* start =
      GENERATE("grow: PUSH u64 1\nSP\nPUSH u64 500\nLT u64\nJNZ .grow\n",
               "PUSH u64 1 2\nPUSH \"a\"\nPOP str\n", "PUSH u64 1 2\nMSP -8\n",
               "PUSH u64 1\nCALL .f\nCALL .f\nHALT\nf: PUSH u8 1\nTYPE u8\nEXT 0\n",
               "PUSH u64 1 5\nPUSH \"\"\nPOP str\nPOP usize %addr\nGOTO\nNOP\nNOP\n");
  check_runs_in_registers(start + hot_loop() + "RET");
}

TEST_CASE("the general path takes a call and a jump for each instruction") {
  const auto size_with = [](int additions) {
    std::string text = "POP usize %addr\nGOTO\nNOP\n";
    for (int count = 0; count < additions; ++count) {
      text += "PUSH u32 " + std::to_string(count) + "\nADD u32\n";
    }
    const ir::Module module = translate(read_text({"test", text}));
    size_t size = 0;
    for (const ir::Function& function : module.functions) {
      if (function.name == "atlas_main") continue;
      for (const ir::BasicBlock& block : function.blocks) size += block.instructions.size();
    }
    return size;
  };
  CHECK(size_with(11) - size_with(1) == 40);
}

}  // namespace
}  // namespace aot::svm
