#include "aot/atlas/inference/list_constants.hpp"

#include <algorithm>
#include <iterator>
#include <string>
#include <unordered_map>
#include <utility>
#include <vector>

#include "aot/atlas/steps.hpp"

namespace aot::atlas {
namespace {

class ListFunctionWriter {
 public:
  ListFunctionWriter(std::vector<Constant>& constants, const Step& origin)
      : constants_(constants), origin_(origin) {}

  BasicBlock write(const Constant& list) {
    push(list);
    emit(Operation::Return, 1);
    return {.steps = std::move(steps_), .successors = {}};
  }

 private:
  // The readers limit how deeply lists nest.
  void push(const Constant& constant) {
    if (constant.kind != Kind::Array) {
      emit(Operation::LoadConstant, 0, constants_.size());
      constants_.push_back(constant);
      return;
    }
    push({Kind::UInt64, constant.elements.size()});
    emit(Operation::NewArray, 1);
    for (size_t index = 0; index < constant.elements.size(); ++index) {
      emit(Operation::Duplicate, 1);
      push({Kind::UInt64, index});
      emit(Operation::Swap, 2);
      push(constant.elements[index]);
      emit(Operation::StoreElement, 3);
    }
  }

  void emit(Operation operation, uint32_t pops, uint32_t operand = 0) {
    steps_.push_back({operation, Kind::Unit, operand, pops, origin_.instruction, origin_.line});
  }

  std::vector<Constant>& constants_;
  Step origin_;
  std::vector<Step> steps_;
};

}  // namespace

Program expand_list_constants(Program program) {
  std::vector<Function> builders;
  std::unordered_map<uint32_t, uint32_t> builder_of_constant;
  const auto expand = [&](Step& step) {
    const auto [builder, is_new] =
        builder_of_constant.try_emplace(step.operand, program.functions.size() + builders.size());
    if (is_new) {
      const Constant list = program.constants[step.operand];
      builders.push_back({.name = "list." + std::to_string(step.operand),
                          .blocks = {ListFunctionWriter(program.constants, step).write(list)}});
    }
    step.operation = Operation::Call;
    step.operand = builder->second;
  };

  for_each_step(program, [&](Step& step) {
    const bool is_constant = step.operation == Operation::LoadConstant;
    if (is_constant && program.constants[step.operand].kind == Kind::Array) expand(step);
  });
  std::move(builders.begin(), builders.end(), std::back_inserter(program.functions));
  return program;
}

}  // namespace aot::atlas
