#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <tuple>

#include "codegen/x64/machine/machine_ir.hpp"

namespace codegen::x64 {

// Turns IR values into machine operands, folding their computation into the instruction that uses
// them where x86 allows. It notes which values were not folded, and so must be computed.
class OperandMatcher {
 public:
  // Gives each IR value the virtual register of the same number.
  OperandMatcher(const ir::Function& function, const IdVector<Block, ir::Block>& sources,
                 MachineFunction& machine);

  // Names the instruction that the following operands are for.
  void move_to(ir::Value user) { user_ = user; }

  bool is_used(ir::Value value) const { return facts_[value].use_count != 0; }
  bool is_used_once(ir::Value value) const { return facts_[value].use_count == 1; }
  // Whether some user that has been selected needs it computed.
  bool is_demanded(ir::Value value) const { return facts_[value].is_demanded; }
  bool is_in_loop_of_user(ir::Value value) const { return loop_of(value) == loop_of(user_); }
  // Whether the value has this opcode and nothing else needs it, so that folding it is free.
  bool is_foldable(ir::Value value, ir::Opcode opcode) const;
  bool is_foldable_load(ir::Value value) const;
  std::optional<int32_t> small_constant(ir::Value value) const;

  static Operand define(ir::Value value) { return {VirtualRegister(value.index())}; }
  Operand use(ir::Value value);
  // For a value that is only copied: a constant is not worth a register then.
  Operand pass(ir::Value value);
  Operand constant(ir::Type type, int64_t bits);
  // Makes a full-width load the user's memory operand if it can.
  Operand use_or_load(ir::Value value, Instruction& user);

  // Of a Load, Store or Initialize.
  Address address_of(const ir::Instruction& access);
  Address address_at(ir::Value base, int32_t displacement);
  // If one lea can do the work of this instruction and of an operand, or that of a multiplication.
  std::optional<Address> match_lea(const ir::Instruction& instruction);

 private:
  struct Facts {
    Block block{};
    // Memory is the same for all instructions of one epoch, which lie in one block.
    uint32_t epoch = 0;
    uint32_t order = 0;  // In its block.
    ir::Value next{};    // This value plus a constant, if that is passed along an edge.
    uint32_t use_count = 0;
    bool is_edge_argument = false;
    bool is_demanded = false;
  };

  void count_uses(const IdVector<Block, ir::Block>& sources);
  void number_instructions(const IdVector<Block, ir::Block>& sources);

  std::optional<VirtualRegisterInfo> as_constant(ir::Value value) const;
  Operand use_constant(VirtualRegisterInfo constant);
  Operand use_in_register(ir::Value value);
  Loop loop_of(ir::Value value) const { return machine_.blocks[facts_[value].block].loop; }

  ir::Value absorb_addend(ir::Value value, Address& address, int shift) const;
  ir::Value prefer_next(ir::Value index, Address& address) const;
  std::optional<int> scale_of(ir::Value value) const;
  void set_index(ir::Value index, Address& address);
  std::optional<Address> match_small_product(const ir::Instruction& product);

  const ir::Function& function_;
  MachineFunction& machine_;
  IdVector<ir::Value, Facts> facts_;
  IdVector<Loop, Loop> outermost_;  // The loop around each that has no parent.
  std::map<std::tuple<Loop, ir::Type, int64_t, ir::DataId>, VirtualRegister> constants_;
  ir::Value user_;
};

}  // namespace codegen::x64
