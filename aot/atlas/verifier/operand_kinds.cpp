// One pass in code order carries a stack of known kinds. A value that has been in a slot, a call or
// the heap may be the arm of a union that never runs, so its kind is unknown; so is one on which
// paths disagree, or that enters a loop.
#include "aot/atlas/verifier/operand_kinds.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "aot/atlas/steps.hpp"

namespace aot::atlas {
namespace {

struct KnownOperand {
  std::optional<Kind> kind;
  uint32_t origin = 0;  // The instruction that pushed it.
};

// The top of the operand stack. Nothing is known of the values below it.
using KnownStack = std::vector<KnownOperand>;

// Keeps what is known of a block's operands on every path that has reached it so far.
void merge_paths(std::optional<KnownStack>& entry, std::span<const KnownOperand> arriving) {
  if (!entry) entry.emplace(arriving.begin(), arriving.end());
  arriving = arriving.last(std::min(arriving.size(), entry->size()));
  entry->erase(entry->begin(), entry->end() - std::ssize(arriving));
  for (size_t index = 0; index < arriving.size(); ++index) {
    if ((*entry)[index].kind != arriving[index].kind) (*entry)[index].kind.reset();
  }
}

class KindChecker {
 public:
  KindChecker(Verification& verification, const Program& program)
      : verification_(verification), program_(program) {}

  void check(const Function& function) {
    // Nothing is known at the start of the function, or of a loop.
    std::vector<std::optional<KnownStack>> entries(function.blocks.size());
    entries.front().emplace();
    for (uint32_t index = 0; index < function.blocks.size(); ++index) {
      for (const uint32_t successor : function.blocks[index].successors) {
        if (successor <= index) entries[successor].emplace();
      }
    }
    for (uint32_t index = 0; index < function.blocks.size(); ++index) {
      KnownStack stack = std::move(entries[index].value());
      for (const Step& step : function.blocks[index].steps) apply(step, stack);
      for (const uint32_t successor : function.blocks[index].successors) {
        if (successor <= index) continue;
        const size_t kept = std::min<size_t>(stack.size(), function.blocks[successor].entry_height);
        merge_paths(entries[successor], std::span(stack).last(kept));
      }
    }
  }

 private:
  void apply(const Step& step, KnownStack& stack) {
    if (verification_.is_opaque(step)) return stack.clear();
    if (stack.size() < step.pops) {
      stack.insert(stack.begin(), step.pops - stack.size(), KnownOperand{});
    }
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
    const SourceMap& map = verification_.map;
    verification_.diagnostics.error(
        map.instruction(step.instruction),
        fmt::format("type mismatch: {} expected {}{}, found {}",
                    describe_instruction(verification_.module, step.instruction),
                    describe_expected(type), which, describe(*operand.kind)));
    verification_.diagnostics.note(map.instruction(operand.origin), "the value comes from here");
    return false;
  }

  std::optional<Kind> result_of(const Step& step) const {
    if (step.operation == Operation::LoadConstant) return program_.constants[step.operand].kind;
    const std::optional<Kind> kind = signature_of(step.operation, step.type).result;
    // An address stands for a slot or a part of the heap.
    return kind == Kind::Reference ? std::nullopt : kind;
  }

  Verification& verification_;
  const Program& program_;
};

}  // namespace

void check_operand_kinds(Verification& verification, const Program& program,
                         const Function& function) {
  KindChecker(verification, program).check(function);
}

}  // namespace aot::atlas
