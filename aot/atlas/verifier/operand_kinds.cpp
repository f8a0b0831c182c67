// One pass in code order carries a stack of known kinds. A value that has been in a slot, a call or
// the heap may be the arm of a union that never runs, so its kind is unknown; so is one on which
// paths disagree, or that enters a loop.
#include "aot/atlas/verifier/operand_kinds.hpp"

#include <fmt/core.h>

#include <span>

#include "aot/atlas/steps.hpp"

namespace aot::atlas {
namespace {

struct KnownOperand {
  std::optional<Kind> kind;
  uint32_t origin = 0;  // The instruction that pushed it.
};

using KnownStack = std::vector<KnownOperand>;

class KindChecker {
 public:
  KindChecker(const Module& module, const Program& program, const SourceMap& map,
              support::Diagnostics& diagnostics)
      : module_(module), program_(program), map_(map), diagnostics_(diagnostics) {}

  void check(const Function& function) {
    std::vector<std::optional<KnownStack>> entries(function.blocks.size());
    entries.front().emplace();
    for (uint32_t index = 0; index < function.blocks.size(); ++index) {
      for (const uint32_t successor : function.blocks[index].successors) {
        if (successor > index || entries[successor]) continue;
        entries[successor].emplace(function.blocks[successor].entry_height);
      }
    }
    for (uint32_t index = 0; index < function.blocks.size(); ++index) {
      KnownStack stack = std::move(entries[index].value());
      for (const Step& step : function.blocks[index].steps) apply(step, stack);
      for (const uint32_t successor : function.blocks[index].successors) {
        if (successor <= index) continue;
        merge(entries[successor], std::span(stack).last(function.blocks[successor].entry_height));
      }
    }
  }

 private:
  static void merge(std::optional<KnownStack>& entry, std::span<const KnownOperand> arriving) {
    if (!entry) entry.emplace(arriving.begin(), arriving.end());
    for (size_t index = 0; index < arriving.size(); ++index) {
      if ((*entry)[index].kind != arriving[index].kind) (*entry)[index].kind.reset();
    }
  }

  void apply(const Step& step, KnownStack& stack) {
    if (step.operation == Operation::Duplicate) return stack.push_back(KnownOperand(stack.back()));
    if (step.operation == Operation::Swap) return std::swap(stack.end()[-1], stack.end()[-2]);
    const size_t base = stack.size() - step.pops;
    for (uint32_t position = 0; position < step.pops; ++position) {
      if (!check_operand(step, position, stack[base + position])) break;
    }
    stack.resize(base);
    if (push_count(step.operation) != 0) stack.push_back({result_of(step), step.instruction});
  }

  bool check_operand(const Step& step, uint32_t position, KnownOperand operand) {
    if (!operand.kind) return true;
    const Kind type = operand_type(program_, step, position);
    // Loading through a string, array or struct gives that value.
    if (!is_mismatch(type, *operand.kind) ||
        (step.operation == Operation::LoadIndirect && !is_scalar(*operand.kind))) {
      return true;
    }
    const std::string which =
        step.pops == 1 ? "" : fmt::format(" as operand {} of {}", position + 1, step.pops);
    diagnostics_.error(map_.instruction(step.instruction),
                       fmt::format("type mismatch: {} expected {}{}, found {}",
                                   describe_instruction(module_, step.instruction),
                                   describe_expected(type), which, describe(*operand.kind)));
    diagnostics_.note(map_.instruction(operand.origin), "the value comes from here");
    return false;
  }

  std::optional<Kind> result_of(const Step& step) const {
    if (step.operation == Operation::LoadConstant) return program_.constants[step.operand].kind;
    const std::optional<Kind> kind = signature_of(step.operation, step.type).result;
    // An address stands for a slot or a part of the heap.
    return kind == Kind::Reference ? std::nullopt : kind;
  }

  const Module& module_;
  const Program& program_;
  const SourceMap& map_;
  support::Diagnostics& diagnostics_;
};

}  // namespace

void check_operand_kinds(const Module& module, const Program& program, const Function& function,
                         const SourceMap& map, support::Diagnostics& diagnostics) {
  KindChecker(module, program, map, diagnostics).check(function);
}

}  // namespace aot::atlas
