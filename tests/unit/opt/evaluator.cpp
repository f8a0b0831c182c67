#include "tests/unit/opt/evaluator.hpp"

#include "codegen/ir/edges.hpp"
#include "codegen/opt/analysis/fold.hpp"

namespace codegen::opt {
namespace {

using Bits = std::vector<int64_t>;

class Evaluator {
 public:
  explicit Evaluator(const ir::Module& module) : module_(module) {}

  Bits observe(ir::FunctionId function, const Bits& arguments) {
    const std::optional<Bits> results = call(function, arguments);
    if (results) seen_.insert(seen_.end(), results->begin(), results->end());
    return seen_;
  }

 private:
  // None if the program has ended.
  std::optional<Bits> call(ir::FunctionId id, const Bits& arguments) {
    const ir::Function& function = module_.functions[id];
    if (function.has_body()) return run(function, arguments);
    seen_.push_back(id.index());
    seen_.insert(seen_.end(), arguments.begin(), arguments.end());
    return function.effects.never_returns ? std::nullopt : std::optional(Bits());
  }

  std::optional<Bits> run(const ir::Function& function, Bits arguments) {
    IdVector<ir::Value, int64_t> values(function.values.size());
    const auto read = [&](const std::vector<ir::Value>& operands) {
      Bits bits;
      for (const ir::Value value : operands) {
        bits.push_back(function.constant_bits(value).value_or(values[value]));
      }
      return bits;
    };
    for (const ir::BasicBlock* block = &function[ir::kEntryBlock];;) {
      for (size_t i = 0; i < arguments.size(); ++i) values[block->parameters[i]] = arguments[i];
      std::optional<Bits> results = Bits();
      Bits in;
      for (const ir::Value value : block->instructions) {
        const ir::Instruction& instruction = function[value];
        in = read(instruction.operands);
        switch (instruction.opcode) {
          case ir::Opcode::Return: return in;
          case ir::Opcode::Jump:
          case ir::Opcode::Branch:
          case ir::Opcode::Switch: break;
          case ir::Opcode::Call: results = call(instruction.callee(), in); break;
          case ir::Opcode::Result: values[value] = results->at(instruction.immediate); break;
          case ir::Opcode::Guard:
            if (in[0] == 0) results = call(instruction.callee(), {in.begin() + 1, in.end()});
            break;
          case ir::Opcode::Select: values[value] = in[0] != 0 ? in[1] : in[2]; break;
          default:
            values[value] = fold(Term(instruction), function[instruction.operands.at(0)].type,
                                 in.front(), in.back())
                                .value();
        }
        if (!results) return std::nullopt;
      }
      const ir::Edge& edge =
          block->successors[in.empty() ? 0 : taken_edge(function, *block, in[0])];
      arguments = read(edge.arguments);
      block = &function[edge.target];
    }
  }

  const ir::Module& module_;
  Bits seen_;
};

}  // namespace

Bits evaluate(const ir::Module& module, ir::FunctionId function, const Bits& arguments) {
  return Evaluator(module).observe(function, arguments);
}

}  // namespace codegen::opt
