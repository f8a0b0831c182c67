// The allocation checker takes each group of moves to happen at once. These tests try every group
// among a few places, to show that the instructions emitted for it act so.
#include "codegen/x64/emission/parallel_move.hpp"

#include <algorithm>
#include <array>
#include <catch2/catch.hpp>
#include <map>
#include <utility>
#include <vector>

#include "codegen/ir/parser.hpp"
#include "codegen/x64/emission/function_emitter.hpp"
#include "tests/unit/x64/evaluator.hpp"
#include "tests/unit/x64/loaded_code.hpp"

namespace codegen::x64::testing {
namespace {

// For each place, the place whose value it takes. The one after the last stands for a constant.
using Shuffle = std::vector<uint32_t>;

std::vector<Shuffle> all_shuffles(uint32_t place_count) {
  std::vector<Shuffle> shuffles;
  for (Shuffle shuffle(place_count);;) {
    shuffles.push_back(shuffle);
    auto digit = shuffle.begin();
    for (; digit != shuffle.end() && *digit == place_count; ++digit) *digit = 0;
    if (digit == shuffle.end()) return shuffles;
    ++*digit;
  }
}

TEST_CASE("every parallel move among five places is put in a right order") {
  constexpr uint32_t kPlaceCount = 5;
  const auto place = [](uint32_t index) {
    return Location{index == kPlaceCount ? Location::Kind::Constant : Location::Kind::Slot, index};
  };
  std::vector<Shuffle> wrong;
  for (const Shuffle& shuffle : all_shuffles(kPlaceCount)) {
    std::vector<Move> moves;
    std::map<Location, Location> origins{{place(kPlaceCount), place(kPlaceCount)}};
    for (uint32_t to = 0; to < kPlaceCount; ++to) {
      moves.push_back({place(to), place(shuffle[to]), ir::Type::Int});
      origins[place(to)] = place(to);
    }
    for (const Move& move : sequence_moves(moves)) origins[move.to] = origins.at(move.from);
    const auto has_arrived = [&](const Move& move) { return origins[move.to] == move.from; };
    if (!std::ranges::all_of(moves, has_arrived)) wrong.push_back(shuffle);
  }
  CAPTURE(wrong);
  CHECK(wrong.empty());
}

// Builds an allocated function of (const Bits* in, Bits* out). For each shuffle it fills two
// registers and two slots of every type from `in`, moves them all at once, and appends them to
// `out`.
class ShuffleProgram {
 public:
  static constexpr uint32_t kPlaceCount = 4;
  static constexpr std::array kTypes{ir::Type::Int, ir::Type::F64, ir::Type::I64x2};
  static constexpr uint32_t kValueCount = kTypes.size() * kPlaceCount;
  static constexpr uint64_t kConstant = 0x0123456789ABCDEF;  // Too wide for an immediate.

  ShuffleProgram() {
    function_.blocks.add({});
    function_.spill_size = kValueCount * sizeof(Bits);
    for (uint32_t kind = 0; kind < kTypes.size(); ++kind) {
      const VirtualRegister value = function_.values.add({kTypes[kind]});
      const VirtualRegister constant = function_.values.add({kTypes[kind], true, kConstant});
      std::vector<Operand>& places = places_.emplace_back();
      for (const Register reg : kRegisters[kind]) {
        places.push_back({.value = value, .location = Location::of(reg)});
      }
      while (places.size() < kPlaceCount) {
        const uint32_t offset = (kind * kPlaceCount + places.size()) * sizeof(Bits);
        places.push_back({.value = value, .location = {Location::Kind::Slot, offset}});
      }
      places.push_back(
          {.value = constant, .location = {Location::Kind::Constant, constant.index()}});
    }
  }

  void add(const Shuffle& shuffle) {
    Instruction move{.op = Op::Move};
    std::vector<Instruction> stores;
    for (uint32_t index = 0; index < kValueCount; ++index) {
      const ir::Type type = kTypes[index / kPlaceCount];
      const std::vector<Operand>& places = places_[index / kPlaceCount];
      const Operand& place = places[index % kPlaceCount];
      code().push_back({.op = Op::Extend,
                        .type = type,
                        .results = {place},
                        .inputs = {kMemoryOperand},
                        .address = element(Register::Rdi, index)});
      move.results.push_back(place);
      move.inputs.push_back(places[shuffle[index % kPlaceCount]]);
      stores.push_back({.op = Op::Store,
                        .type = type,
                        .inputs = {kMemoryOperand, place},
                        .address = element(Register::Rsi, stored_++)});
    }
    code().push_back(move);
    code().insert(code().end(), stores.begin(), stores.end());
  }

  std::vector<Bits> run(const std::vector<Bits>& in) && {
    code().push_back({.op = Op::Return});
    const Frame frame = build_frame(function_);
    const ir::Module module = ir::parse("export function @shuffle() {\n return\n}");
    Encoder encoder(module, {});
    encoder.begin_function(ir::FunctionId(0), 0);
    emit_function(module, test_options().heap, function_, frame, encoder);
    encoder.end_function();
    std::vector<Bits> out(stored_);
    LoadedCode(module, std::move(encoder).finish()).call("shuffle", in.data(), out.data());
    return out;
  }

 private:
  static constexpr Register kRegisters[][2] = {{Register::Rax, Register::Rcx},
                                               {Register::Xmm0, Register::Xmm1},
                                               {Register::Xmm2, Register::Xmm3}};

  static Address element(Register array, uint32_t index) {
    return {.base = {.location = Location::of(array)},
            .displacement = static_cast<int32_t>(index * sizeof(Bits))};
  }
  std::vector<Instruction>& code() { return function_.blocks[ir::kEntryBlock].instructions; }

  MachineFunction function_;
  std::vector<std::vector<Operand>> places_;  // By type, and each with its constant last.
  uint32_t stored_ = 0;
};

// A copy between slots and the store of a wide constant need scratch registers, as a cycle does.
TEST_CASE("every parallel move among registers and slots of all classes runs as if at once") {
  constexpr uint32_t kPlaceCount = ShuffleProgram::kPlaceCount;
  std::vector<Bits> in;
  for (uint64_t index = 0; index < ShuffleProgram::kValueCount; ++index) {
    in.push_back({~index, index + 1});
  }

  ShuffleProgram program;
  std::vector<Bits> expected;
  for (const Shuffle& shuffle : all_shuffles(kPlaceCount)) {
    program.add(shuffle);
    for (uint32_t kind = 0; kind < ShuffleProgram::kTypes.size(); ++kind) {
      for (const uint32_t from : shuffle) {
        Bits bits{ShuffleProgram::kConstant, ShuffleProgram::kConstant};
        if (from != kPlaceCount) bits = in[kind * kPlaceCount + from];
        expected.push_back({bits[0], ir::is_vector(ShuffleProgram::kTypes[kind]) ? bits[1] : 0});
      }
    }
  }
  const std::vector<Bits> out = std::move(program).run(in);
  const auto right_so_far = std::ranges::mismatch(out, expected).in1 - out.begin();
  CHECK(right_so_far == std::ssize(expected));
}

}  // namespace
}  // namespace codegen::x64::testing
