// Runs the allocated function on symbols: the state says which value each register and slot holds,
// and where paths meet only what they agree on is kept, until nothing changes. It shares nothing
// with the allocator, not even liveness.
#include "codegen/x64/allocation/allocation_checker.hpp"

#include <fmt/core.h>

#include <optional>
#include <set>
#include <stdexcept>
#include <string_view>
#include <vector>

#include "codegen/x64/allocation/contents.hpp"

namespace codegen::x64 {
namespace {

class AllocationChecker {
 public:
  explicit AllocationChecker(const MachineFunction& function)
      : function_(function), on_entry_(function.blocks.size()), contents_(function.spill_size) {}

  void run() {
    flow_into(ir::kEntryBlock);
    while (!pending_.empty()) {
      // Each sweep goes on to the end, so that nested loops settle together.
      const auto next = pending_.upper_bound(block_);
      block_ = pending_.extract(next != pending_.end() ? next : pending_.begin()).value();
      const MachineBlock& block = function_.blocks[block_];
      contents_ = on_entry_[block_].value();
      for (const Instruction& instruction : block.instructions) execute(instruction);
      for (const Block successor : block.successors) {
        bind_parameters(block.instructions.back(), function_.blocks[successor]);
        flow_into(successor);
      }
    }
  }

 private:
  void require(bool holds, const Operand& operand, std::string_view complaint) const {
    if (holds) return;
    throw std::logic_error(fmt::format("wrong register allocation in {}, block {}: value {} {}",
                                       function_.name, block_.index(), operand.value.index(),
                                       complaint));
  }

  void check_location(const Operand& operand) const {
    const RegisterClass kind = function_.values[operand.value].register_class();
    const Location location = operand.location;
    if (location.is_register()) {
      const Register reg = location.reg();
      require(is_xmm(reg) == (kind != RegisterClass::Integer) && reg != scratch_for(kind) &&
                  reg != Register::Rsp,
              operand, "is in a register that it may not have");
    } else {
      require(location.kind == Location::Kind::Slot && location.index % slot_size(kind) == 0 &&
                  location.index + slot_size(kind) <= function_.spill_size,
              operand, "is not in a proper slot");
    }
  }

  bool is_in_place(const Operand& input) const {
    if (input.location.is_constant()) {
      return function_.values[input.value].is_constant &&
             input.location.index == input.value.index();
    }
    check_location(input);
    return contents_.at(input.location) == input.value;
  }

  void read(const Operand& input) const {
    require(is_in_place(input), input, "is not where it is read");
  }

  void write(const Operand& result) {
    check_location(result);
    contents_.set(result.location, result.value);
  }

  void write_all(const std::vector<Operand>& results, bool fixed) {
    std::set<Location> written;
    for (const Operand& result : results) {
      if (static_cast<bool>(result.fixed) != fixed) continue;
      require(written.insert(result.location).second, result, "is written along with another");
      write(result);
    }
  }

  // Where a live range is approximate, a value may be moved on a path that has not defined it. That
  // is no mistake, but the destination then holds nothing.
  void move(const Instruction& moves) {
    std::vector<Location> spoilt;
    for (size_t index = 0; index < moves.inputs.size(); ++index) {
      const Operand& input = moves.inputs[index];
      const Operand& result = moves.results[index];
      if (!is_in_place(input) || input.value != result.value) spoilt.push_back(result.location);
    }
    write_all(moves.results, false);
    for (const Location location : spoilt) contents_.set(location, {});
  }

  void execute(const Instruction& instruction) {
    if (instruction.op == Op::Move) return move(instruction);
    for_each_input(instruction, [&](const Operand& input, bool needs_register) {
      require(input.location.is_register() || !needs_register, input, "needs a register");
      read(input);
    });
    write_all(instruction.results, false);
    for (const Register reg : instruction.clobbers) contents_.set(Location::of(reg), {});
    for_each_input(instruction, [&](const Operand& input, bool) {
      if (input.is_late) read(input);
    });
    write_all(instruction.results, true);
  }

  // When a loop defines a value anew, no old copy of it can pass for the new one: the first path to
  // reach the definition has no copy, so none survives the meeting of paths.
  void bind_parameters(const Instruction& jump, const MachineBlock& target) {
    for (size_t index = 0; index < target.parameters.size(); ++index) {
      const Operand& parameter = target.parameters[index];
      require(jump.inputs.at(index).location == parameter.location, parameter,
              "is not where its argument is");
    }
    write_all(target.parameters, false);
  }

  void flow_into(Block block) {
    std::optional<Contents>& known = on_entry_[block];
    if (!known) {
      known = contents_;
    } else if (!known->keep_common(contents_)) {
      return;
    }
    pending_.insert(block);
  }

  const MachineFunction& function_;
  IdVector<Block, std::optional<Contents>> on_entry_;
  std::set<Block> pending_;
  Block block_;
  Contents contents_;
};

}  // namespace

void check_allocation(const MachineFunction& function) {
  AllocationChecker(function).run();
}

}  // namespace codegen::x64
