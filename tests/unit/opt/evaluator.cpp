#include "tests/unit/opt/evaluator.hpp"

#include <cstring>
#include <optional>
#include <span>
#include <stdexcept>

#include "codegen/ir/edges.hpp"
#include "codegen/opt/analysis/fold.hpp"

namespace codegen::opt {
namespace {

using Bits = std::vector<int64_t>;

class Evaluator {
 public:
  explicit Evaluator(const ir::Module& module) : module_(module) {
    for (const ir::Data& data : module.data) {
      addresses_.add(std::ssize(memory_));
      memory_.insert(memory_.end(), data.bytes.begin(), data.bytes.end());
      memory_.resize(memory_.size() + data.zeros);
    }
  }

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
        const bool is_address = function[value].opcode == ir::Opcode::Address;
        bits.push_back(is_address ? addresses_[function[value].data()]
                                  : function.constant_bits(value).value_or(values[value]));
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
          case ir::Opcode::Branch:
          case ir::Opcode::Jump:
          case ir::Opcode::Switch: break;
          case ir::Opcode::Call: results = call(instruction.callee(), in); break;
          case ir::Opcode::Result: values[value] = results->at(instruction.immediate); break;
          case ir::Opcode::Guard:
            if (in[0] == 0) results = call(instruction.callee(), {in.begin() + 1, in.end()});
            break;
          default: values[value] = compute(function, instruction, in);
        }
        if (!results) return std::nullopt;
      }
      const ir::Edge& edge =
          block->successors[in.empty() ? 0 : taken_edge(function, *block, in[0])];
      arguments = read(edge.arguments);
      block = &function[edge.target];
    }
  }

  int64_t compute(const ir::Function& function, const ir::Instruction& instruction,
                  const Bits& in) {
    if (instruction.opcode == ir::Opcode::Select) return in[0] != 0 ? in[1] : in[2];
    if (has_trait(instruction.opcode, ir::kPure)) {
      const ir::Type type = function[instruction.operands[0]].type;
      return fold(Term(instruction), type, in.front(), in.back()).value();
    }
    const std::span<uint8_t> bytes = accessed_bytes(instruction, in);
    int64_t bits = 0;
    if (instruction.opcode == ir::Opcode::Load) {
      std::memcpy(&bits, bytes.data(), bytes.size());
    } else {
      std::memcpy(bytes.data(), &in.at(2), bytes.size());
    }
    return ir::extend(bits, instruction.width);
  }

  std::span<uint8_t> accessed_bytes(const ir::Instruction& access, const Bits& in) {
    const uint64_t start = wrapping_add(wrapping_add(in.at(0), in.at(1)), access.immediate);
    const size_t size = size_in_bytes(access.type, access.width);
    if (start > memory_.size() || size > memory_.size() - start) {
      throw std::out_of_range("an access leaves the data");
    }
    return std::span(memory_).subspan(start, size);
  }

  const ir::Module& module_;
  std::vector<uint8_t> memory_;  // All the data, end to end.
  IdVector<ir::DataId, int64_t> addresses_;
  Bits seen_;
};

}  // namespace

Bits evaluate(const ir::Module& module, ir::FunctionId function, const Bits& arguments) {
  return Evaluator(module).observe(function, arguments);
}

}  // namespace codegen::opt
