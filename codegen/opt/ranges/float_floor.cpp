// A floor is a number, not negative, that a value is never less than. Rounding keeps order, so an
// operation on the floors of its operands gives a floor for its result.
#include "codegen/opt/ranges/float_floor.hpp"

#include <bit>
#include <cmath>
#include <vector>

namespace codegen::opt {
namespace {

using ir::Opcode;

constexpr int kMaxFloorDepth = 7;
constexpr double kNoFloor = NAN;  // It spreads through arithmetic, and is not above zero.

double floor_of(const ir::Function& function, const IntegerFacts& facts, ir::Value value,
                int depth) {
  if (depth == 0) return kNoFloor;
  const ir::Instruction& definition = function[value];
  const std::vector<ir::Value>& operands = definition.operands;
  const auto operand = [&](size_t index) {
    return floor_of(function, facts, operands[index], depth - 1);
  };
  const auto exactly = [](double least) { return least >= 0 ? least : kNoFloor; };
  switch (definition.opcode) {
    case Opcode::Constant: return exactly(std::bit_cast<double>(definition.immediate));
    case Opcode::IntToFloat:
      return exactly(static_cast<double>(facts.range(operands[0]).in(Order::Signed).min));
    case Opcode::FAdd: return operand(0) + operand(1);
    case Opcode::FMul: {
      if (operands[0] != operands[1]) return operand(0) * operand(1);
      const double root = std::fmax(operand(0), 0);
      return root * root;
    }
    case Opcode::Sqrt: return std::sqrt(std::fmax(operand(0), 0));
    default: return kNoFloor;
  }
}

}  // namespace

bool is_positive_or_nan(const ir::Function& function, const IntegerFacts& facts, ir::Value value) {
  return function[value].type == ir::Type::F64 &&
         floor_of(function, facts, value, kMaxFloorDepth) > 0;
}

}  // namespace codegen::opt
