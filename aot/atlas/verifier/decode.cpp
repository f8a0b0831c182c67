// Functions are decoded from a work list that starts with `main` and grows with each call and each
// function constant. In a function, one pass in code order makes a step of each instruction that
// can run.

#include "aot/atlas/verifier/decode.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <optional>
#include <queue>
#include <utility>
#include <vector>

#include "aot/atlas/builtins.hpp"
#include "aot/atlas/limits.hpp"
#include "aot/atlas/verifier/block_map.hpp"
#include "aot/support/spelling.hpp"

namespace aot::atlas {
namespace {

using support::count_of;
using support::quote;

class Decoder {
 public:
  explicit Decoder(Verification& verification)
      : verification_(verification),
        module_(verification.module),
        is_queued_(module_.functions.size()),
        is_loaded_(module_.constants.size()) {
    for (const ForeignFunction& function : module_.externs) externs_[function.name] = {&function};
  }

  Program decode() {
    program_.source_name = module_.source_name;
    program_.constants.resize(module_.constants.size());
    program_.structs = module_.structs;
    for (const FunctionDeclaration& function : module_.functions) {
      program_.functions.push_back({function.name, 0, 0, {}});
    }
    program_.entry = find_entry(module_).value();
    enqueue(program_.entry);
    for (; !queue_.empty(); queue_.pop()) {
      const uint32_t index = queue_.front();
      program_.functions[index].blocks = decode_blocks(module_.functions[index]);
    }
    return std::move(program_);
  }

 private:
  struct Extern {
    const ForeignFunction* declaration = nullptr;
    std::optional<uint32_t> index{};  // In the program, once it is called.
  };

  void enqueue(uint32_t function) {
    if (is_queued_[function]) return;
    is_queued_[function] = true;
    queue_.push(function);
  }

  void fail(const Step& step, std::string message) {
    verification_.opaque_instructions.insert(step.instruction);
    verification_.diagnostics.error(verification_.map.operand(step.instruction),
                                    std::move(message));
  }

  std::vector<BasicBlock> decode_blocks(const FunctionDeclaration& function) {
    const BlockMap positions(module_, function);
    std::vector<BasicBlock> blocks;
    for (uint32_t index = function.start; index <= function.end; ++index) {
      if (!positions.is_reached(index)) continue;
      if (positions.starts_block(index)) blocks.emplace_back();
      BasicBlock& block = blocks.back();
      if (index == function.end) {
        block.steps.push_back(implied_return(function));
      } else {
        block.steps.push_back(decode_instruction(index));
        add_successors(block, function, positions);
      }
    }
    return blocks;
  }

  // Those of the block's newest step, which has none unless the block ends with it.
  void add_successors(BasicBlock& block, const FunctionDeclaration& function,
                      const BlockMap& positions) {
    const Step& step = block.steps.back();
    const uint32_t next = step.instruction + 1;
    if (falls_through(step.operation) && positions.starts_block(next)) {
      block.successors.push_back(positions.block_at(next));
    }
    if (module_.code[step.instruction].info().form != OperandForm::Jump) return;
    const int64_t target = jump_target(module_, step.instruction);
    if (positions.contains(target)) {
      block.successors.push_back(positions.block_at(target));
    } else {
      fail(step, fmt::format("the jump goes to instruction {}, outside {} (instructions {} to {})",
                             target, quote(function.name), function.start, function.end - 1));
    }
  }

  Step step_at(uint32_t index, Operation operation) const {
    return {.operation = operation,
            .instruction = index,
            .line = index < module_.lines.size() ? module_.lines[index] : 0};
  }

  Step implied_return(const FunctionDeclaration& function) const {
    Step step = step_at(std::max(function.end, 1U) - 1, Operation::ReturnUnit);
    step.operand = kImpliedReturn;
    return step;
  }

  Step decode_instruction(uint32_t index) {
    const OpcodeInfo& opcode = module_.code[index].info();
    const auto operand = static_cast<uint32_t>(module_.code[index].operand);
    Step step = step_at(index, opcode.operation);
    step.type = opcode.type;
    step.operand = operand;
    step.pops = signature_of(step.operation, step.type).arity;
    switch (opcode.form) {
      case OperandForm::None: break;
      case OperandForm::Jump: step.operand = 0; break;
      case OperandForm::Constant: load_constant(step); break;
      case OperandForm::ExternName: resolve_extern(step); break;
      case OperandForm::Function: step.operand = resolve_function(step, operand); break;
      case OperandForm::Struct: check_defined(step, "struct", module_.structs.size()); break;
      case OperandForm::Slot: check_limit(step, "slot", kMaxSlots); break;
      case OperandForm::Field: check_limit(step, "field", kMaxFields); break;
      case OperandForm::Count: decode_count(step); break;
      case OperandForm::CastTarget:
      case OperandForm::Type: decode_type(step, opcode.types); break;
    }
    return step;
  }

  bool check_defined(const Step& step, std::string_view noun, size_t count) {
    if (step.operand < count) return true;
    fail(step, fmt::format("there is no {} {}: the module has {}", noun, step.operand,
                           count_of(count, noun)));
    return false;
  }

  void check_limit(const Step& step, std::string_view noun, uint32_t limit) {
    if (step.operand < limit) return;
    fail(step,
         fmt::format("{} {} is past the limit of {}", noun, step.operand, count_of(limit, noun)));
  }

  void decode_count(Step& step) {
    if (step.operation != Operation::CallIndirect) {
      step.operand = 0;
      return;
    }
    step.pops = step.operand + 1;
    if (step.operand > kMaxArguments) {
      fail(step, support::too_many("arguments", kMaxArguments));
    }
  }

  void decode_type(Step& step, KindSet allowed) {
    const uint32_t code = std::exchange(step.operand, 0);
    const std::optional<Kind> type = kind_with_code(code);
    if (type && allowed.contains(*type)) {
      step.type = *type;
    } else {
      fail(step, fmt::format("#{} is not a type that a value can be cast to", code));
    }
  }

  uint32_t resolve_function(const Step& step, uint64_t number) {
    const std::optional<uint32_t> function = find_function(module_, number);
    if (!function) {
      fail(step, fmt::format("there is no function @{} in 'section .functions'", number));
      return 0;
    }
    enqueue(*function);
    return *function;
  }

  void load_constant(const Step& step) {
    if (!check_defined(step, "constant", module_.constants.size()) || is_loaded_[step.operand]) {
      return;
    }
    is_loaded_[step.operand] = true;
    Constant& constant = program_.constants[step.operand] = module_.constants[step.operand];
    for_each_function(constant, [&](Constant& function) {
      function.bits = resolve_function(step, function.bits);
    });
  }

  // A declared extern hides a builtin of the same name.
  void resolve_extern(Step& step) {
    if (!check_defined(step, "constant", module_.constants.size())) return;
    const Constant& name = module_.constants[step.operand];
    if (name.kind != Kind::String) {
      fail(step, fmt::format("expected a string that names an extern, but constant {} is {}",
                             step.operand, describe(name.kind)));
    } else if (const auto foreign = externs_.find(name.text); foreign != externs_.end()) {
      call_foreign(step, foreign->second);
    } else if (const BuiltinInfo* builtin = find_builtin(name.text)) {
      step.operand = static_cast<uint32_t>(builtin->builtin);
      step.pops = builtin->signature.arity;
    } else {
      report_unknown_extern(step, name.text);
    }
  }

  void call_foreign(Step& step, Extern& callee) {
    if (!callee.index) {
      callee.index = static_cast<uint32_t>(program_.foreign_functions.size());
      program_.foreign_functions.push_back(*callee.declaration);
    }
    step.operation = Operation::CallForeign;
    step.operand = *callee.index;
    step.pops = static_cast<uint32_t>(callee.declaration->parameters.size());
  }

  void report_unknown_extern(const Step& step, const std::string& name) {
    support::Suggestion suggestion(name, support::Suggestion::Reach::Any);
    for (const ForeignFunction& function : module_.externs) suggestion.consider(function.name);
    for (const BuiltinInfo& builtin : all_builtins()) suggestion.consider(builtin.name);
    fail(step, "unknown extern " + quote(name) + suggestion.hint());
    if (!std::exchange(has_explained_externs_, true)) {
      verification_.diagnostics.note(
          "declare a C function in 'section .externs', or with --extern 'name(int64) -> int64'");
    }
  }

  Verification& verification_;
  const Module& module_;
  Program program_;
  std::queue<uint32_t> queue_;
  std::vector<bool> is_queued_;
  std::vector<bool> is_loaded_;
  std::map<std::string_view, Extern> externs_;
  bool has_explained_externs_ = false;
};

}  // namespace

Program decode(Verification& verification) {
  return Decoder(verification).decode();
}

}  // namespace aot::atlas
