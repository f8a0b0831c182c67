// Emits a function's blocks, with their calls, jumps and heap operations. The unlikely half of a
// guard or heap operation is a stub after the last block.
#include "codegen/x64/emission/function_emitter.hpp"

#include <asmjit/x86/x86globals.h>

#include <algorithm>
#include <utility>
#include <vector>

#include "codegen/x64/emission/computation_emitter.hpp"
#include "codegen/x64/emission/frame_emitter.hpp"
#include "codegen/x64/emission/layout.hpp"
#include "codegen/x64/emission/operand_writer.hpp"
#include "codegen/x64/machine/calling_convention.hpp"

namespace codegen::x64 {
namespace {

using enum asmjit::x86::Inst::Id;

constexpr Location kScratchLocation = Location::of(kIntegerScratch);

struct Stub {
  const Instruction* instruction;
  Label entry;
  Label resume;  // None for a trap.
  bool has_frame;
};

class FunctionEmitter {
 public:
  FunctionEmitter(const ir::Module& module, const HeapInterface& heap,
                  const MachineFunction& function, const Frame& frame, Encoder& encoder)
      : module_(module),
        heap_(heap),
        function_(function),
        encoder_(encoder),
        layout_(lay_out_blocks(function)),
        frame_(frame, encoder),
        operands_(function, frame_, encoder),
        computations_(operands_, encoder),
        labels_(function.blocks.size()) {
    for (const Block block : layout_.order) labels_[block] = encoder.new_label();
  }

  void run() {
    const std::vector<Block>& order = layout_.order;
    for (size_t index = 0; index < order.size(); ++index) {
      next_label_ = index + 1 < order.size() ? labels_[order[index + 1]] : Label();
      emit_block(order[index]);
    }
    for (const Stub& stub : stubs_) emit_stub(stub);
    // A return address must lie within its function, for unwinders.
    if (!stubs_.empty() && !stubs_.back().resume) encoder_.emit(kIdUd2, {});
  }

 private:
  Label label_of(Block block) const { return labels_[layout_.destination[block]]; }

  void emit_block(Block id) {
    if (layout_.starts_inner_loop[id]) encoder_.begin_inner_loop();
    frame_.assume_frame(function_.blocks[id].starts_with_frame);
    if (id != ir::kEntryBlock) encoder_.bind(labels_[id]);
    emit_instructions(id);
    if (layout_.ends_inner_loop[id]) encoder_.end_inner_loop();
  }

  void emit_instructions(Block id) {
    block_ = &function_.blocks[id];
    previous_ = nullptr;
    for (const Instruction& instruction : function_.blocks[id].instructions) {
      if (instruction.op != Op::Jump) encoder_.set_location(instruction.source);
      operands_.set_address(instruction.address);
      emit(instruction);
      previous_ = &instruction;
    }
  }

  void emit(const Instruction& instruction) {
    switch (instruction.op) {
      case Op::PopFreeList: return pop_free_list(instruction);
      case Op::Retain:
      case Op::Release: return change_count(instruction);
      case Op::Guard: return guard(instruction);
      case Op::Branch: return branch(instruction);
      case Op::Publish: return publish(instruction);
      case Op::Enter: return receive_results(instruction);
      case Op::Call:
      case Op::Allocate: return call(instruction);
      case Op::Trap: return trap(instruction);
      case Op::Jump: return jump_or_repeat(layout_.destination[block_->successors[0]]);
      case Op::Switch: return jump_through_table(instruction);
      case Op::Return: return leave(instruction);
      case Op::Unreachable: return encoder_.emit(kIdUd2, {});
      case Op::Move: return move(instruction);
      case Op::Prologue: return frame_.push_frame();
      case Op::Epilogue: return frame_.pop_frame();
      default: return computations_.emit(instruction, previous_);
    }
  }

  // Moves and calls -------------------------------------------------------------------------------

  void move(const Instruction& instruction) {
    std::vector<Move> moves;
    for (size_t index = 0; index < instruction.inputs.size(); ++index) {
      const Operand& input = instruction.inputs[index];
      moves.push_back(
          {instruction.results[index].location, input.location, operands_.type_of(input)});
    }
    operands_.move_all(std::move(moves));
  }

  void publish(const Instruction& instruction) {
    const Operand& value = instruction.inputs[0];
    const Location home{Location::Kind::Slot,
                        function_.spill_size + kWordSize * instruction.immediate};
    operands_.move(home, value.location, operands_.type_of(value));
  }

  void pass_inputs(const Instruction& instruction) {
    std::vector<Move> moves;
    for (const Operand& input : instruction.inputs) {
      if (input.fixed) moves.push_back({input.fixed, input.location, operands_.type_of(input)});
    }
    operands_.move_all(std::move(moves));
  }

  void receive_results(const Instruction& instruction) {
    std::vector<Move> moves;
    moves.reserve(instruction.results.size());
    for (const Operand& result : instruction.results) {
      moves.push_back({result.location, result.fixed, operands_.type_of(result)});
    }
    operands_.move_all(std::move(moves));
  }

  void call(const Instruction& instruction) {
    pass_inputs(instruction);
    if (instruction.op == Op::Allocate) {
      encoder_.call(heap_.allocate);
    } else {
      if (module_.functions[instruction.callee].linkage == ir::Linkage::External) {
        count_vector_arguments(instruction);
      }
      encoder_.call(instruction.callee);
    }
    receive_results(instruction);
  }

  // A variadic callee reads this from al.
  void count_vector_arguments(const Instruction& call) {
    const auto count = std::ranges::count_if(call.inputs, [](const Operand& input) {
      return input.fixed.is_register() && is_xmm(input.fixed.reg());
    });
    const Argument eax = Argument::of(Register::Rax, 4);
    if (count == 0) return encoder_.emit(kIdXor, {eax, eax});
    encoder_.emit(kIdMov, {eax, Argument::immediate(count)});
  }

  void trap(const Instruction& instruction) {
    frame_.grow_for_call(stack_argument_size(function_, instruction));
    pass_inputs(instruction);
    encoder_.call(instruction.callee);
  }

  void leave(const Instruction& instruction) {
    pass_inputs(instruction);
    if (frame_.has_frame()) frame_.pop_frame();
    encoder_.emit(kIdRet, {});
  }

  // Jumps -----------------------------------------------------------------------------------------

  void jump(Label target) {
    if (target != next_label_) encoder_.jump(target);
  }

  void jump_or_repeat(Block target) {
    if (labels_[target] == next_label_ || block_->is_cold || !layout_.is_repeatable[target]) {
      return jump(labels_[target]);
    }
    emit_instructions(target);
  }

  void branch(const Instruction& instruction) {
    computations_.compare(instruction, previous_);
    Flag flag = instruction.flag;
    Block taken = block_->successors[0];
    Block other = block_->successors[1];
    // When neither comes next, the likelier one gets the first of the two jumps.
    const bool is_other_likelier =
        function_.blocks[other].frequency > function_.blocks[taken].frequency;
    if (label_of(taken) == next_label_ || (label_of(other) != next_label_ && is_other_likelier)) {
      std::swap(taken, other);
      flag = negated(flag);
    }
    encoder_.jump_if(flag, label_of(taken));
    jump(label_of(other));
  }

  void jump_through_table(const Instruction& instruction) {
    std::vector<Label> cases;
    for (const Block successor : block_->successors) cases.push_back(label_of(successor));
    const Label otherwise = cases.back();
    cases.pop_back();
    const Register index = operands_.in_register(instruction.inputs[0].location, ir::Type::Int);
    encoder_.emit(kIdCmp, {Argument::of(index), Argument::immediate(std::ssize(cases))});
    encoder_.jump_if(Flag::AboveOrEqual, otherwise);
    encoder_.emit(kIdJmp, {encoder_.pool().jump_table(cases, index)});
  }

  void jump_to_stub_if(Flag flag, const Instruction& instruction, Label resume) {
    stubs_.push_back({&instruction, encoder_.new_label(), resume, frame_.has_frame()});
    encoder_.jump_if(flag, stubs_.back().entry);
  }

  void guard(const Instruction& instruction) {
    computations_.compare(instruction, previous_);
    jump_to_stub_if(negated(instruction.flag), instruction, Label());
  }

  // The heap --------------------------------------------------------------------------------------

  static Location new_object_register(const Instruction& pop) {
    const Location result = pop.results[0].location;
    return result.is_register() ? result : kScratchLocation;
  }

  void pop_free_list(const Instruction& instruction) {
    const Location object = new_object_register(instruction);
    const Argument block = Argument::of(object.reg());
    Argument list =
        Argument::memory(Register::None, instruction.immediate / heap_.size_granule * kWordSize);
    list.symbol.name = heap_.free_lists;
    const Label done = encoder_.new_label();
    encoder_.emit(kIdMov, {block, list});
    encoder_.emit(kIdTest, {block, block});
    jump_to_stub_if(Flag::Equal, instruction, done);

    // The list goes on from the block's link.
    const bool is_scratch_free = object != kScratchLocation;
    const Argument next = Argument::of(is_scratch_free ? kIntegerScratch : kXmmScratch);
    const Mnemonic copy = is_scratch_free ? kIdMov : kIdMovq;
    encoder_.emit(copy, {next, Argument::memory(object.reg(), heap_.next_offset)});
    encoder_.emit(copy, {list, next});
    encoder_.bind(done);
    operands_.move(instruction.results[0].location, object, ir::Type::Ref);
  }

  void change_count(const Instruction& instruction) {
    const Register object = instruction.address.base.location.reg();
    const Label done = encoder_.new_label();
    if (instruction.may_be_null) {
      encoder_.emit(kIdTest, {Argument::of(object), Argument::of(object)});
      encoder_.jump_if(Flag::Equal, done);
    }
    encoder_.emit(mnemonic(instruction.op, ir::Type::Int),
                  {Argument::memory(object, 0), Argument::immediate(heap_.count_unit)});
    if (instruction.op == Op::Release) jump_to_stub_if(Flag::Below, instruction, done);
    if (instruction.op == Op::Release || instruction.may_be_null) encoder_.bind(done);
  }

  void emit_stub(const Stub& stub) {
    const Instruction& instruction = *stub.instruction;
    frame_.assume_frame(stub.has_frame);
    encoder_.bind(stub.entry);
    encoder_.set_location(instruction.source);
    if (instruction.op == Op::Guard) return trap(instruction);
    if (instruction.op == Op::Release) {
      operands_.move(kScratchLocation, instruction.address.base.location, ir::Type::Ref);
      encoder_.call(heap_.destroy_stub);
    } else {
      encoder_.emit(kIdMov,
                    {Argument::of(kIntegerScratch, 4), Argument::immediate(instruction.immediate)});
      encoder_.call(heap_.refill_stub);
      operands_.move(new_object_register(instruction), kScratchLocation, ir::Type::Ref);
    }
    encoder_.jump(stub.resume);
  }

  const ir::Module& module_;
  const HeapInterface& heap_;
  const MachineFunction& function_;
  Encoder& encoder_;
  const Layout layout_;
  FrameEmitter frame_;
  OperandWriter operands_;
  ComputationEmitter computations_;
  IdVector<Block, Label> labels_;
  std::vector<Stub> stubs_;

  const MachineBlock* block_ = nullptr;
  const Instruction* previous_ = nullptr;
  Label next_label_;  // Of the block that follows.
};

}  // namespace

void emit_function(const ir::Module& module, const HeapInterface& heap,
                   const MachineFunction& function, const Frame& frame, Encoder& encoder) {
  FunctionEmitter(module, heap, function, frame, encoder).run();
}

}  // namespace codegen::x64
