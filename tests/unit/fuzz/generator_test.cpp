#include "tests/fuzz/generator/generator.hpp"

#include <algorithm>
#include <catch2/catch.hpp>
#include <cstdint>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "aot/atlas/load.hpp"
#include "aot/atlas/opcodes.hpp"
#include "aot/driver/source_program.hpp"
#include "codegen/opt/pipeline.hpp"
#include "tests/fuzz/generator/shrink.hpp"
#include "tests/unit/opt/idle_passes.hpp"

namespace fuzz {
namespace {

TEST_CASE("a seed always gives the same listing, and another seed another") {
  CHECK(generate(1).listing() == generate(1).listing());
  CHECK(generate(1).listing() != generate(2).listing());
}

TEST_CASE("generated modules are valid, and main reaches every opcode in some") {
  std::set<uint8_t> reached;
  for (uint64_t seed = 0; seed < 200; ++seed) {
    CAPTURE(seed);
    const auto [module, program, files] = aot::atlas::load_bytes("test", generate(seed).listing());
    for (const auto& function : program.functions) {
      for (const auto& block : function.blocks) {
        for (const auto& step : block.steps) {
          if (step.operation == aot::atlas::Operation::ReturnUnit) continue;
          reached.insert(module.code[step.instruction].opcode);
        }
      }
    }
  }
  for (const aot::atlas::OpcodeInfo& opcode : aot::atlas::all_opcodes()) {
    CAPTURE(opcode.mnemonic);
    CHECK(reached.contains(opcode.number));
  }
}

TEST_CASE("generated modules give every pass work") {
  constexpr uint64_t kMaxSeeds = 400;
  const std::vector<std::string_view> names = codegen::opt::pass_names();
  std::set<std::string_view> idle(names.begin(), names.end());
  for (uint64_t seed = 0; seed < kMaxSeeds && !idle.empty(); ++seed) {
    codegen::ir::Module module =
        aot::driver::load_source_bytes("test", generate(seed).listing())->to_ir(nullptr);
    codegen::opt::optimise_watching(module, idle);
  }
  CAPTURE(idle);
  CHECK(idle.empty());
}

TEST_CASE("shrinking keeps only what the failure needs") {
  const auto needs = [](const std::string& listing) {
    return listing.find("main:") != std::string::npos &&
           listing.find("CAST_TO float64") != std::string::npos;
  };
  Lines kept = shrink(generate(7), needs).code;
  std::erase(kept, "");
  std::sort(kept.begin(), kept.end());
  CHECK(kept == Lines{"CAST_TO float64", "main:"});
}

TEST_CASE("shrinking puts a substitute in the place of a fragment") {
  const Sketch sketch{{"push 2", "push 3", "INT_ADD", "POP"}, {{0, 3, "push 1"}}};
  const Sketch shrunk =
      shrink(sketch, [](const std::string& listing) { return listing.ends_with("push 1\nPOP\n"); });
  CHECK(shrunk.code == Lines{"push 1", "", "", "POP"});
}

}  // namespace
}  // namespace fuzz
