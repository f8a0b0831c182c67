#include <catch2/catch.hpp>
#include <string_view>
#include <vector>

#include "codegen/ir/parser.hpp"
#include "codegen/x64/allocation/allocation_checker.hpp"
#include "codegen/x64/allocation/register_allocator.hpp"
#include "codegen/x64/selection/selection.hpp"
#include "tests/unit/x64/loaded_code.hpp"

namespace codegen::x64::testing {
namespace {

// The float has to be saved around the call, and the two integers change places.
constexpr std::string_view kSwappingLoop = R"(
  function @subject(%a0: int, %b0: int, %x: f64) -> f64 {
    jump loop(%a0, %b0)
  loop(%a: int, %b: int):
    %mixed = call @mix(%a, %b)
    %again = compare ne %mixed, 0
    branch %again, loop(%b, %a), done
  done:
    %square = fmul %x, %x
    return %square
  }
  extern @mix(int, int) -> int
)";

struct AllocatedFunction {
  ir::Module module = ir::parse(kSwappingLoop);
  MachineFunction function = select_instructions(module, ir::FunctionId(0), test_options().heap,
                                                 ClobberTable(2, kCallerSaved));

  AllocatedFunction() { allocate_registers(function); }

  std::vector<Instruction*> find(Op op) {
    std::vector<Instruction*> found;
    for (MachineBlock& block : function.blocks) {
      for (Instruction& instruction : block.instructions) {
        if (instruction.op == op) found.push_back(&instruction);
      }
    }
    REQUIRE_FALSE(found.empty());
    return found;
  }
};

TEST_CASE_METHOD(AllocatedFunction, "the allocation checker catches mistakes") {
  REQUIRE_NOTHROW(check_allocation(function));
  const auto is_caught = [&] {
    CHECK_THROWS_WITH(check_allocation(function), Catch::Contains("allocation in subject"));
  };

  SECTION("an input read from another value's register") {
    Instruction& call = *find(Op::Call)[0];
    call.inputs[0].location = call.inputs[1].location;
    is_caught();
  }
  SECTION("a value kept in a register that a call destroys") {
    find(Op::Call)[0]->clobbers.add(kCalleeSaved);
    is_caught();
  }
  SECTION("any one move left out") {
    for (Instruction* move : find(Op::Move)) {
      const Instruction whole = *move;
      for (size_t index = 0; index < whole.inputs.size(); ++index) {
        move->results[index].location = move->inputs[index].location;
        is_caught();
        *move = whole;
      }
    }
  }
  SECTION("a slot that the loop overwrites after the first turn has read it") {
    Instruction& call = *find(Op::Call)[0];
    const Operand saved = find(Op::Enter)[0]->results.back();
    const Operand slot{.value = saved.value, .location = {Location::Kind::Slot, 0}};
    call.inputs.push_back(slot);
    for (Instruction* reader : {find(Op::Mul)[0], find(Op::Return)[0]}) reader->inputs.clear();
    REQUIRE_NOTHROW(check_allocation(function));
    call.results.push_back(slot);
    call.results.back().value = function.values.add({ir::Type::F64});
    is_caught();
  }
  SECTION("a slot outside the frame") {
    function.spill_size = 0;
    is_caught();
  }
}

}  // namespace
}  // namespace codegen::x64::testing
