#include "codegen/opt/pass_manager.hpp"

#include <catch2/catch.hpp>
#include <string>
#include <utility>

#include "codegen/ir/parser.hpp"

namespace codegen::opt {

TEST_CASE("a pass returns only to the functions that have changed since it found nothing") {
  ir::Module module = ir::parse(R"(
    extern @e()
    function @f() -> int {
      return 1
    }
    function @g() -> int {
      return 2
    })");
  PassManager manager(module);
  std::string names;
  Pass look{"look", [&](ir::Function& function) {
              names += function.name;
              return false;
            }};
  const auto visited = [&] {
    manager.run(look);
    return std::exchange(names, "");
  };
  const Pass change_f{"change-f", [](ir::Function& function) { return function.name == "f"; }};

  CHECK(visited() == "fg");
  CHECK(visited().empty());

  manager.run(change_f);
  CHECK(visited() == "f");

  manager.run({"change-g", [](ir::Module& whole) {
                 ir::Function& g = whole.functions[ir::FunctionId(2)];
                 const ir::Value three = g.integer(3);
                 g[g[ir::kEntryBlock].terminator()].operands = {three};
                 return true;
               }});
  CHECK(visited() == "g");

  // A function that is skipped is still owed its turn.
  manager.run(change_f);
  look.skips = [](const ir::Function&) { return true; };
  CHECK(visited().empty());
  look.skips = nullptr;
  CHECK(visited() == "f");
}

}  // namespace codegen::opt
