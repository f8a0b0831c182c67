// Instruction selection walks the function backwards, so that it meets every use of a value before
// the definition. An instruction without effects is selected only if some user did not fold it.
#include "codegen/x64/selection/selection.hpp"

#include <algorithm>
#include <span>
#include <stdexcept>

#include "codegen/x64/machine/calling_convention.hpp"
#include "codegen/x64/selection/control_flow.hpp"
#include "codegen/x64/selection/initialization.hpp"
#include "codegen/x64/selection/lowering.hpp"
#include "codegen/x64/selection/operand_matcher.hpp"

namespace codegen::x64 {
namespace {

using ir::Opcode;
using ir::Type;
using ir::Value;
using ir::Width;

// IR operations that have a machine operation of their own.
struct Counterpart {
  Opcode opcode;
  Op op;
  Register result = Register::None;
};

constexpr Counterpart kCounterparts[] = {
    {Opcode::Add, Op::Add},
    {Opcode::Sub, Op::Sub},
    {Opcode::Mul, Op::Mul},
    {Opcode::And, Op::And},
    {Opcode::Or, Op::Or},
    {Opcode::Xor, Op::Xor},
    {Opcode::Shl, Op::Shl},
    {Opcode::LShr, Op::Shr},
    {Opcode::AShr, Op::Sar},
    {Opcode::FAdd, Op::Add},
    {Opcode::FSub, Op::Sub},
    {Opcode::FMul, Op::Mul},
    {Opcode::FDiv, Op::Div},
    {Opcode::SMulHigh, Op::SignedMul, Register::Rdx},
    {Opcode::UMulHigh, Op::UnsignedMul, Register::Rdx},
    {Opcode::SDiv, Op::SignedDiv, Register::Rax},
    {Opcode::UDiv, Op::UnsignedDiv, Register::Rax},
    {Opcode::SRem, Op::SignedDiv, Register::Rdx},
    {Opcode::URem, Op::UnsignedDiv, Register::Rdx},
    {Opcode::Sqrt, Op::Sqrt},
    {Opcode::IntToFloat, Op::IntToFloat},
    {Opcode::FloatToInt, Op::FloatToInt},
    {Opcode::FloatResize, Op::FloatResize},
    {Opcode::Bitcast, Op::Bitcast},
    {Opcode::Splat, Op::Splat},
    {Opcode::FirstLane, Op::Bitcast},
    {Opcode::UpperLanes, Op::UpperLanes},
    {Opcode::MinBytes, Op::MinBytes},
    {Opcode::ByteDistance, Op::ByteDistance},
    {Opcode::Extend, Op::Extend},
};

const Counterpart& counterpart_of(Opcode opcode) {
  const auto* found = std::ranges::find(kCounterparts, opcode, &Counterpart::opcode);
  if (found == std::end(kCounterparts)) {
    throw std::logic_error("no instruction selection for " + std::string(ir::info(opcode).name));
  }
  return *found;
}

std::optional<Width> width_of_mask(int64_t mask) {
  for (const Width width : {Width::U8, Width::U16, Width::U32}) {
    if (mask == ir::extend(-1, width)) return width;
  }
  return std::nullopt;
}

int64_t sign_bits(Type type) {
  constexpr int64_t kF32Sign = int64_t{1} << 31;
  return type == Type::F32 || type == Type::F32x4 ? INT64_MIN | kF32Sign : INT64_MIN;
}

class Selector {
 public:
  Selector(const ir::Module& module, const ir::Function& function, const HeapInterface& heap,
           const ClobberTable& clobbers, MachineFunction& machine)
      : module_(module),
        function_(function),
        heap_(heap),
        clobbers_(clobbers),
        machine_(machine),
        sources_(build_control_flow(function, machine)),
        operands_(function, sources_, machine) {}

  void run() {
    for (size_t index = machine_.blocks.size(); index-- > 0;) select_block(Block(index));
  }

 private:
  void select_block(Block id) {
    block_ = &function_[sources_[id]];
    const std::span<const Value> values = block_->instructions;
    for (size_t index = values.size(); index-- > 0;) {
      value_ = values[index];
      following_ = values.subspan(index + 1);
      const Opcode opcode = function_[value_].opcode;
      const bool is_optional = ir::has_trait(opcode, ir::kPure) || opcode == Opcode::Load;
      if (is_optional && !operands_.is_demanded(value_)) continue;
      operands_.move_to(value_);
      const auto selected_before = std::ssize(reversed_);
      select(function_[value_]);
      std::reverse(reversed_.begin() + selected_before, reversed_.end());
    }
    MachineBlock& block = machine_.blocks[id];
    if (id == ir::kEntryBlock) {
      select_entry();
    } else {
      for (const Value parameter : block_->parameters) {
        if (operands_.is_used(parameter)) block.parameters.push_back(operands_.define(parameter));
      }
    }
    block.instructions.assign(std::move_iterator(reversed_.rbegin()),
                              std::move_iterator(reversed_.rend()));
    reversed_.clear();
  }

  void select(const ir::Instruction& source) {
    switch (source.opcode) {
      case Opcode::FNeg: return select_float_negation(source);
      case Opcode::Compare: return operands_.match_comparison(source, true, compute(Op::Set));
      case Opcode::Select: return select_choice(source);
      case Opcode::Load: return select_load(source);
      case Opcode::Store:
      case Opcode::Initialize: return select_store(source);
      case Opcode::Allocate: return select_allocation(source);
      case Opcode::Retain: return select_count(Op::Retain, source);
      case Opcode::Release: return select_count(Op::Release, source);
      case Opcode::Publish: return select_publication(source);
      case Opcode::Call: return select_call(source);
      case Opcode::Result: return;
      case Opcode::Guard: return select_guard(source);
      case Opcode::Jump: return select_jump();
      case Opcode::Branch: return operands_.match_condition(source.operands[0], add(Op::Branch));
      case Opcode::Switch: add(Op::Switch).inputs = {operands_.use(source.operands[0])}; return;
      case Opcode::Return: return select_return(source);
      case Opcode::Unreachable: add(Op::Unreachable); return;
      default: return select_arithmetic(source, counterpart_of(source.opcode));
    }
  }

  // The reference lasts until the next instruction is added.
  Instruction& add(Op op, Type type = Type::Int) {
    return reversed_.emplace_back(
        Instruction{.op = op, .type = type, .source = function_[value_].location});
  }

  // Adds the instruction that defines the current value.
  Instruction& compute(Op op, Type type = Type::Int) {
    Instruction& instruction = add(op, type);
    instruction.results = {operands_.define(value_)};
    return instruction;
  }

  // Arithmetic ------------------------------------------------------------------------------------

  void select_arithmetic(const ir::Instruction& source, const Counterpart& counterpart) {
    if (source.operands.size() == 1) return select_unary(source, counterpart.op);
    const Value left = source.operands[0];
    const Value right = source.operands[1];
    if (const std::optional<Address> address = operands_.match_lea(source)) {
      Instruction& lea = compute(Op::Lea);
      lea.inputs = {kMemoryOperand};
      lea.address = *address;
    } else if (info(counterpart.op).form == Form::Shift) {
      select_shift(counterpart.op, left, right);
    } else if (info(counterpart.op).form == Form::Wide) {
      select_wide(counterpart, left, right);
    } else if (source.type != Type::Int || !select_idiom(counterpart.op, left, right)) {
      select_binary(counterpart.op, left, right);
    }
  }

  bool select_idiom(Op op, Value left, Value right) {
    const int64_t constant = function_.constant_bits(right).value_or(0);
    const std::optional<Width> mask_width = width_of_mask(constant);
    if (op == Op::Sub && function_.constant_bits(left) == 0) {
      compute(Op::Negate).inputs = {operands_.use(right)};
    } else if (op == Op::Sub && constant != 0 && constant != INT64_MIN) {
      compute(Op::Add).inputs = {operands_.use(left), operands_.constant(Type::Int, -constant)};
    } else if (op == Op::Xor && constant == -1) {
      compute(Op::Not).inputs = {operands_.use(left)};
    } else if (op == Op::And && mask_width) {
      Instruction& extend = compute(Op::Extend);
      extend.width = *mask_width;
      extend.inputs = {operands_.use_or_load(left, extend)};
    } else if (op == Op::And && constant > 0 && fits_int32(constant)) {
      select_binary(op, left, right).width = Width::U32;
    } else {
      return false;
    }
    return true;
  }

  // The left operand is copied to the result before the right one is read. If they commute and the
  // right one is there already, they change places instead.
  Instruction& select_binary(Op op, Value left, Value right) {
    const bool commutes = info(op).is_commutative;
    const bool belongs_right = function_[left].is_floating() || operands_.is_foldable_load(left);
    if (commutes && belongs_right && !function_[right].is_floating()) std::swap(left, right);
    Instruction& binary = compute(op, function_[value_].type);
    binary.inputs = {operands_.use(left), operands_.use_or_load(right, binary)};
    binary.inputs[1].is_late = !commutes && left != right;
    binary.address.base.is_late = binary.address.index.is_late = true;
    return binary;
  }

  void select_float_negation(const ir::Instruction& source) {
    Instruction& flip = compute(Op::FlipSign, source.type);
    flip.inputs = {operands_.use(source.operands[0]),
                   operands_.constant(source.type, sign_bits(source.type))};
    flip.inputs[1].is_late = true;
  }

  void select_shift(Op op, Value left, Value right) {
    Instruction& shift = compute(op);
    if (const std::optional<int64_t> count = function_.constant_bits(right)) {
      shift.inputs = {operands_.use(left), operands_.constant(Type::Int, *count & 63)};
      return;
    }
    shift.inputs = {operands_.use(left), operands_.use(right)};
    shift.inputs[1].fixed = Location::of(Register::Rcx);
    shift.clobbers = {Register::Rcx};
  }

  void select_wide(const Counterpart& counterpart, Value left, Value right) {
    const bool commutes = ir::has_trait(counterpart.opcode, ir::kCommutative);
    if (commutes && function_[right].is_floating()) std::swap(left, right);
    Instruction& wide = compute(counterpart.op);
    wide.results[0].fixed = Location::of(counterpart.result);
    wide.inputs = {operands_.use(left), operands_.use(right)};
    wide.inputs[0].fixed = Location::of(Register::Rax);
    wide.inputs[1].is_late = true;
    wide.clobbers = {Register::Rax, Register::Rdx};
  }

  void select_unary(const ir::Instruction& source, Op op) {
    const Value operand = source.operands[0];
    // The first lane leaves a vector just as an F64 leaves its register.
    const Type from = source.opcode == Opcode::FirstLane ? Type::F64 : function_[operand].type;
    Instruction& unary = compute(op, ir::is_float(from) && op != Op::Splat ? from : source.type);
    unary.width = source.width;
    unary.inputs = {operands_.use_or_load(operand, unary)};
  }

  void select_choice(const ir::Instruction& source) {
    const Value if_true = source.operands[1];
    const Value if_false = source.operands[2];
    if (const std::optional<Op> extremum = match_extremum(source)) {
      select_binary(*extremum, if_true, if_false);
      return;
    }
    Instruction& choice = compute(Op::Select);
    operands_.match_condition(source.operands[0], choice);
    choice.inputs.push_back(operands_.use(if_true));
    choice.inputs.push_back(operands_.use(if_false));
  }

  // minsd is exactly `a < b ? a : b`, NaNs and zeros included, and maxsd `a > b ? a : b`.
  std::optional<Op> match_extremum(const ir::Instruction& choice) const {
    const ir::Instruction& compare = function_[choice.operands[0]];
    if (!ir::is_float(choice.type) || compare.opcode != Opcode::Compare) return std::nullopt;
    const auto picks = [&](size_t if_true, size_t if_false) {
      return compare.operands[if_true] == choice.operands[1] &&
             compare.operands[if_false] == choice.operands[2];
    };
    if (!picks(0, 1) && !picks(1, 0)) return std::nullopt;
    const auto condition = picks(0, 1) ? compare.condition : ir::swapped(compare.condition);
    if (condition == ir::Condition::Less) return Op::Min;
    if (condition == ir::Condition::Greater) return Op::Max;
    return std::nullopt;
  }

  // Memory ----------------------------------------------------------------------------------------

  void select_load(const ir::Instruction& source) {
    Instruction& load = compute(Op::Extend, source.type);
    load.width = source.width;
    load.inputs = {kMemoryOperand};
    load.address = operands_.address_of(source);
  }

  void select_publication(const ir::Instruction& source) {
    Instruction& publish = add(Op::Publish);
    publish.immediate = source.immediate;
    publish.inputs = {operands_.use(source.operands[0])};
    machine_.home_count = std::max(machine_.home_count, publish.immediate + 1);
  }

  void select_store(const ir::Instruction& source) {
    Value stored = source.operands[2];
    Instruction& store = add(Op::Store, function_[stored].type);
    store.width = source.width;
    store.address = operands_.address_of(source);
    const uint32_t size = ir::size_in_bytes(store.type, store.width);
    if (operands_.is_foldable(stored, Opcode::Extend) &&
        ir::size_in_bytes(Type::Int, function_[stored].width) >= size) {
      stored = function_[stored].operands[0];
    }
    if (const std::optional<int64_t> bits = function_.constant_bits(stored)) {
      if (store.type == Type::F32) store.width = Width::U32;
      store.type = Type::Int;
      const int64_t kept = size == 8 ? *bits : static_cast<int32_t>(*bits);
      store.inputs = {kMemoryOperand, operands_.constant(Type::Int, kept)};
    } else if (const Value operand = match_update(source, stored)) {
      store.op = Op::Update;
      store.inner = counterpart_of(function_[stored].opcode).op;
      store.inputs = {kMemoryOperand, operands_.use(operand)};
    } else {
      store.inputs = {kMemoryOperand, operands_.use(stored)};
    }
  }

  // If the stored value combines what was there with another operand, returns that one.
  Value match_update(const ir::Instruction& store, Value stored) const {
    static constexpr Opcode kUpdates[] = {Opcode::Add, Opcode::Sub, Opcode::And, Opcode::Or,
                                          Opcode::Xor};
    const auto computes = [&](Opcode opcode) { return operands_.is_foldable(stored, opcode); };
    const auto is_old_value = [&](Value value) {
      const ir::Instruction& load = function_[value];
      return operands_.is_foldable_load(value) && load.immediate == store.immediate &&
             load.operands[0] == store.operands[0] && load.operands[1] == store.operands[1] &&
             ir::unsigned_width(load.width) == ir::unsigned_width(store.width);
    };
    if (std::ranges::none_of(kUpdates, computes)) return {};
    const std::vector<Value>& parts = function_[stored].operands;
    if (is_old_value(parts[0])) return parts[1];
    return !computes(Opcode::Sub) && is_old_value(parts[1]) ? parts[0] : Value();
  }

  void select_allocation(const ir::Instruction& source) {
    const int64_t wanted = function_.constant_bits(source.operands[0]).value_or(-1);
    const Operand header = operands_.constant(Type::Int, source.immediate);
    if (wanted < 0 || wanted > heap_.max_inline_size) {
      Instruction& call = compute(Op::Allocate);
      call.inputs = {operands_.pass(source.operands[0]), header};
      call.inputs[0].fixed = Location::of(Register::Rdi);
      call.inputs[1].fixed = Location::of(Register::Rsi);
      call.results[0].fixed = Location::of(Register::Rax);
      call.clobbers = kCallerSaved;
      return;
    }
    const uint32_t size = round_up(std::max<uint32_t>(wanted, heap_.min_size), heap_.size_granule);
    compute(Op::PopFreeList).immediate = size;
    store_in_new_object(0, header);
    for (const Gap& gap : find_uninitialized_words(function_, value_, size, following_)) {
      store_in_new_object(gap.offset, operands_.constant(gap.type, 0));
    }
  }

  void store_in_new_object(int32_t offset, Operand value) {
    Instruction& store = add(Op::Store, machine_.values[value.value].type);
    store.address = operands_.address_at(value_, offset);
    store.inputs = {kMemoryOperand, value};
  }

  void select_count(Op op, const ir::Instruction& source) {
    if (function_.constant_bits(source.operands[0]) == 0) return;
    Instruction& count = add(op);
    count.immediate = static_cast<uint32_t>(source.immediate);
    count.inputs = {kMemoryOperand};
    count.address = operands_.address_at(source.operands[0], 0);
  }

  // Calls and control -----------------------------------------------------------------------------

  void pass_in_sequence(std::span<const Value> values, LocationSequence sequence,
                        Instruction& user) {
    for (const Value value : values) {
      Operand& input = user.inputs.emplace_back(operands_.pass(value));
      input.fixed = sequence.next(function_[value].type);
      input.is_cold = user.op == Op::Guard || user.op == Op::Trap;
    }
  }

  void pass_arguments(std::span<const Value> arguments, ir::FunctionId callee, Instruction& call) {
    call.callee = callee;
    pass_in_sequence(arguments, LocationSequence::for_arguments(Location::Kind::Outgoing), call);
  }

  void receive(Value value, Location location, Instruction& instruction) {
    if (!operands_.is_demanded(value)) return;
    instruction.results.emplace_back(operands_.define(value)).fixed = location;
  }

  void select_call(const ir::Instruction& source) {
    const ir::Function& callee = module_.functions[source.callee()];
    if (callee.effects.never_returns && callee.signature.results.empty()) {
      pass_arguments(source.operands, source.callee(), add(Op::Trap));
      return;
    }
    Instruction& call = add(Op::Call);
    pass_arguments(source.operands, source.callee(), call);
    call.clobbers = clobbers_[source.callee()];
    for (const Operand& input : call.inputs) {
      if (input.fixed.is_register()) call.clobbers.add(input.fixed.reg());
    }
    std::vector<Location> locations;
    LocationSequence sequence = LocationSequence::for_results();
    for (const Type type : callee.signature.results) locations.push_back(sequence.next(type));
    for (const Value result : following_) {
      if (function_[result].opcode != Opcode::Result) break;
      receive(result, locations.at(function_[result].immediate), call);
    }
  }

  void select_guard(const ir::Instruction& source) {
    Instruction& guard = add(Op::Guard);
    operands_.match_condition(source.operands[0], guard);
    pass_arguments(std::span(source.operands).subspan(1), source.callee(), guard);
  }

  void select_entry() {
    Instruction& enter = add(Op::Enter);
    enter.source = function_.location;
    LocationSequence sequence = LocationSequence::for_arguments(Location::Kind::Incoming);
    for (const Value parameter : block_->parameters) {
      receive(parameter, sequence.next(function_[parameter].type), enter);
    }
  }

  void select_return(const ir::Instruction& source) {
    pass_in_sequence(source.operands, LocationSequence::for_results(), add(Op::Return));
  }

  void select_jump() {
    const ir::Edge& edge = block_->successors[0];
    Instruction& jump = add(Op::Jump);
    for (size_t index = 0; index < edge.arguments.size(); ++index) {
      if (!operands_.is_used(function_[edge.target].parameters[index])) continue;
      jump.inputs.push_back(operands_.pass(edge.arguments[index]));
    }
  }

  const ir::Module& module_;
  const ir::Function& function_;
  const HeapInterface& heap_;
  const ClobberTable& clobbers_;
  MachineFunction& machine_;
  const IdVector<Block, ir::Block> sources_;
  OperandMatcher operands_;

  const ir::BasicBlock* block_ = nullptr;
  Value value_;
  std::span<const Value> following_;   // The rest of the block.
  std::vector<Instruction> reversed_;  // What has been selected for it.
};

}  // namespace

MachineFunction select_instructions(const ir::Module& module, ir::FunctionId id,
                                    const HeapInterface& heap, const ClobberTable& clobbers) {
  ir::Function function = module.functions[id];
  lower_for_selection(function);
  MachineFunction machine;
  machine.name = module.functions[id].name;
  Selector(module, function, heap, clobbers, machine).run();
  return machine;
}

}  // namespace codegen::x64
