// Frames, slots and operands lie in three vectors, so a call takes none of the machine's own stack.
// This file has the instructions that use them; the others are in instructions.cpp.

#include "aot/interpreter/atlas/machine.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <new>
#include <optional>

#include "aot/interpreter/atlas/builtins.hpp"
#include "aot/interpreter/atlas/foreign_call.hpp"
#include "aot/interpreter/atlas/instructions.hpp"
#include "aot/interpreter/atlas/operands.hpp"

namespace aot::interpreter::atlas {
namespace {

using aot::atlas::BasicBlock;
using aot::atlas::Function;
using aot::atlas::Operation;
using aot::atlas::Program;
using aot::atlas::Step;

constexpr size_t kMaxFrames = size_t{1} << 22;
constexpr size_t kMaxSlotsAndOperands = size_t{1} << 25;

// Once its address is taken, a slot's value lives in a box that can outlast the frame.
struct Slot {
  Value unboxed{};
  Object* box = nullptr;

  Value& value() { return box != nullptr ? box->cells.front() : unboxed; }
};

struct Frame {
  const Function* function;
  const BasicBlock* block;
  size_t next_step;
  size_t first_slot;
  size_t first_operand;
};

struct Position {
  const Function* function = nullptr;
  const Step* step = nullptr;

  std::string place() const { return step != nullptr ? place_of(*function, *step) : ""; }
};

class Machine {
 public:
  Machine(const Program& program, Console& console, const RunOptions& options)
      : program_(program),
        console_(console),
        observer_(options.observer),
        heap_(options.heap_limit) {
    for (const auto& function : program.foreign_functions) {
      foreign_addresses_.push_back(options.libraries.find(function.name));
    }
  }

  // Returns the exit status. If it throws, `position` says where.
  int run(Position& position) {
    call(program_.entry, {});
    while (!status_) {
      const Step& step = fetch();
      position = {frame().function, &step};
      const auto first_operand = stack_.end() - step.pops;
      operands_.assign(first_operand, stack_.end());
      stack_.erase(first_operand, stack_.end());
      if (observer_) observer_(*position.function, step, operands_);
      execute(step, operands_);
      if (heap_.wants_collection()) heap_.collect(roots());
    }
    return *status_;
  }

 private:
  Frame& frame() { return frames_.back(); }
  Slot& slot(uint32_t number) { return slots_[frame().first_slot + number]; }
  void push(const Value& value) { stack_.push_back(value); }

  const Step& fetch() {
    if (frame().next_step == frame().block->steps.size()) go_to_successor(0);
    return frame().block->steps[frame().next_step++];
  }

  void execute(const Step& step, Operands operands) {
    switch (step.operation) {
      case Operation::Duplicate: stack_.insert(stack_.end(), 2, operands[0]); return;
      case Operation::Swap: stack_.insert(stack_.end(), {operands[1], operands[0]}); return;

      case Operation::LoadSlot: return push(slot(step.operand).value());
      case Operation::StoreSlot: slot(step.operand).value() = operands[0]; return;
      case Operation::SlotAddress: return push(address_of(slot(step.operand)));

      case Operation::Call: return call(step.operand, operands);
      case Operation::CallIndirect:
        return call_value(operands.back(), operands.first(step.operand));
      case Operation::CallBuiltin:
        return run_builtin(static_cast<aot::atlas::Builtin>(step.operand), operands);
      case Operation::CallForeign: return run_foreign(step.operand, operands);

      case Operation::Jump: return go_to_successor(0);
      case Operation::JumpIfZero: return go_to_successor(read_bits(operands[0]) != 0 ? 0 : 1);
      case Operation::Return: return leave(operands[0]);
      case Operation::ReturnUnit: return leave({});
      case Operation::Halt: status_ = 0; return;

      default:
        if (const auto result = evaluate(program_, step, operands, heap_)) push(*result);
    }
  }

  Value address_of(Slot& local) {
    if (local.box == nullptr) local = {.box = heap_.make_array({local.unboxed}).object};
    return make_reference(*local.box, 0);
  }

  void go_to_successor(size_t which) {
    Frame& current = frame();
    current.block = &current.function->blocks[current.block->successors[which]];
    current.next_step = 0;
    const auto residue = stack_.begin() + static_cast<ptrdiff_t>(current.first_operand);
    stack_.erase(residue, stack_.end() - current.block->entry_height);
  }

  void call(uint32_t index, Operands arguments) {
    const Function& function = program_.functions[index];
    const size_t first_slot = slots_.size();
    if (frames_.size() == kMaxFrames ||
        first_slot + function.slot_count + stack_.size() > kMaxSlotsAndOperands) {
      throw Trap(TrapKind::StackOverflow);
    }
    frames_.push_back({&function, &function.blocks.front(), 0, first_slot, stack_.size()});
    for (const Value& argument : arguments) slots_.push_back({argument});
    slots_.resize(first_slot + function.slot_count);
  }

  void call_value(const Value& callee, Operands arguments) {
    if (callee.kind != Kind::Function) throw type_mismatch(Kind::Function, callee);
    const auto index = static_cast<uint32_t>(callee.bits);
    const Function& function = program_.functions[index];
    if (function.argument_count != arguments.size()) {
      throw Trap(TrapKind::TypeMismatch,
                 fmt::format("function@{} takes {} arguments, given {}", index,
                             function.argument_count, arguments.size()));
    }
    call(index, arguments);
  }

  void leave(const Value& result) {
    slots_.resize(frame().first_slot);
    stack_.resize(frame().first_operand);
    frames_.pop_back();
    push(result);
    if (frames_.empty()) status_ = 0;
  }

  void run_builtin(aot::atlas::Builtin builtin, Operands arguments) {
    push(call_builtin(builtin, arguments, heap_, console_));
    if (builtin == aot::atlas::Builtin::Panic) status_ = aot::atlas::kPanicStatus;
  }

  void run_foreign(uint32_t index, Operands arguments) {
    console_.flush();
    const auto& function = program_.foreign_functions[index];
    push(call_foreign(function, foreign_addresses_[index], arguments, heap_));
  }

  std::vector<Object*> roots() const {
    std::vector<Object*> objects;
    objects.reserve(stack_.size() + slots_.size());
    for (const Value& operand : stack_) objects.push_back(operand.object);
    for (const Slot& local : slots_) {
      objects.push_back(local.box != nullptr ? local.box : local.unboxed.object);
    }
    return objects;
  }

  const Program& program_;
  Console& console_;
  const Observer& observer_;
  std::vector<void*> foreign_addresses_;
  Heap heap_;
  std::vector<Frame> frames_;
  std::vector<Slot> slots_;
  std::vector<Value> stack_;
  std::vector<Value> operands_;  // Those of the running step, already off the stack.
  std::optional<int> status_;
};

// The machine and its memory are gone by the time that a trap is described.
Ending run_unflushed(const Program& program, Console& console, const RunOptions& options) {
  Position position;
  try {
    return {Machine(program, console, options).run(position)};
  } catch (const Trap& trap) {
    return trapped(trap, position.place());
  } catch (const std::bad_alloc&) {
    return trapped(Trap(TrapKind::OutOfMemory), position.place());
  }
}

}  // namespace

uint64_t half_of_physical_memory() {
  return static_cast<uint64_t>(sysconf(_SC_PHYS_PAGES) * sysconf(_SC_PAGESIZE)) / 2;
}

Ending run(const Program& program, Console& console, const RunOptions& options) {
  return console.finish(run_unflushed(program, console, options));
}

std::string place_of(const Function& function, const Step& step) {
  if (step.line == 0) return fmt::format("{} at instruction {}", function.name, step.instruction);
  return fmt::format("{} at line {}", function.name, step.line);
}

}  // namespace aot::interpreter::atlas
