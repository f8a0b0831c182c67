// Decodes what `main` reaches and infers the argument counts that are missing. Then it checks each
// function's stack heights and operand kinds, and last the limits over the whole program.

#include "aot/atlas/verifier/verify.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <optional>
#include <set>

#include "aot/atlas/limits.hpp"
#include "aot/atlas/recovery/argument_counts.hpp"
#include "aot/atlas/steps.hpp"
#include "aot/atlas/verifier/decode.hpp"
#include "aot/atlas/verifier/heights.hpp"
#include "aot/atlas/verifier/operand_kinds.hpp"

namespace aot::atlas {
namespace {

void settle_entry(Module& module, const SourceMap& map) {
  const uint32_t entry = find_entry(module).value();
  std::optional<uint32_t>& count = module.functions[entry].argument_count;
  if (count.value_or(0) != 0) {
    throw support::Error(map.function(entry), "'main' cannot take arguments");
  }
  count = 0;
}

void settle_frame(Function& function, const FunctionDeclaration& declaration) {
  function.argument_count = declaration.argument_count.value_or(0);
  function.slot_count = function.argument_count;
  for (const BasicBlock& block : function.blocks) {
    for (const Step& step : block.steps) {
      if (!uses_slot(step.operation)) continue;
      function.slot_count = std::max(function.slot_count, step.operand + 1);
    }
  }
}

// A callee's count is unknown only after an error, since counts are then not inferred.
void settle_operand_count(Step& step, Verification& verification) {
  if (step.operation == Operation::Call && !verification.is_opaque(step)) {
    const std::optional<uint32_t> count =
        verification.module.functions[step.operand].argument_count;
    if (!count) verification.opaque_instructions.insert(step.instruction);
    step.pops = count.value_or(0);
  }
  if (verification.is_opaque(step)) step.pops = 0;
}

// Puts each function's argument count beside its index.
void complete_function_constants(Program& program) {
  for (Constant& constant : program.constants) {
    for_each_function(constant, [&](Constant& function) {
      function.bits |= uint64_t{program.functions[function.bits].argument_count}
                       << runtime::kArgumentCountShift;
    });
  }
}

void check_total_slots(const Program& program, const SourceMap& map) {
  uint64_t total = 0;
  for (uint32_t index = 0; index < program.functions.size(); ++index) {
    total += program.functions[index].slot_count;
    if (total <= kMaxTotalSlots) continue;
    throw support::Error(
        map.function(index),
        fmt::format("the functions have more slots than the limit of {} for a program",
                    kMaxTotalSlots));
  }
}

// A struct type without a declared count may turn out to have the highest field that is used.
void check_total_fields(const Program& program, const SourceMap& map) {
  uint32_t most_fields = 0;
  std::set<uint32_t> created;
  for_each_step(program, [&](const Step& step) {
    if (step.operation == Operation::NewStruct) created.insert(step.operand);
    if (uses_field(step.operation)) most_fields = std::max(most_fields, step.operand + 1);
  });
  uint64_t total = 0;
  for (uint32_t index = 0; index < program.structs.size(); ++index) {
    total += program.structs[index].field_count.value_or(created.contains(index) ? most_fields : 0);
  }
  if (total <= kMaxTotalFields) return;
  throw support::Error(
      map.file(),
      fmt::format("the structs may have {} fields in all, more than the limit of {} for a program",
                  total, kMaxTotalFields));
}

}  // namespace

Program verify(Module& module, const SourceMap& map) {
  settle_entry(module, map);
  Verification verification{module, map};
  Program program = decode(verification);
  if (!verification.diagnostics.has_errors()) infer_argument_counts(module, program, map);
  for_each_step(program, [&](Step& step) { settle_operand_count(step, verification); });

  HeightChecker heights(verification);
  for (uint32_t index = 0; index < program.functions.size(); ++index) {
    Function& function = program.functions[index];
    if (function.blocks.empty()) continue;
    settle_frame(function, module.functions[index]);
    if (heights.check(function, index)) check_operand_kinds(verification, program, function);
  }
  verification.diagnostics.throw_if_any();
  check_total_slots(program, map);
  check_total_fields(program, map);
  complete_function_constants(program);
  return program;
}

}  // namespace aot::atlas
