#include "tests/unit/x64/evaluator.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstring>
#include <optional>
#include <stdexcept>

#include "tests/unit/x64/loaded_code.hpp"

namespace codegen::x64::testing {
namespace {

using ir::Opcode;
using ir::Type;

using Bytes = std::array<uint8_t, sizeof(uint64_t)>;

uint64_t least_bytes(uint64_t a, uint64_t b) {
  Bytes least;
  std::ranges::transform(std::bit_cast<Bytes>(a), std::bit_cast<Bytes>(b), least.begin(),
                         std::ranges::min);
  return std::bit_cast<uint64_t>(least);
}

uint64_t byte_distance(uint64_t a, uint64_t b) {
  uint64_t sum = 0;
  for (; (a | b) != 0; a >>= 8, b >>= 8) sum += std::abs(uint8_t(a) - uint8_t(b));
  return sum;
}

uint64_t integer_result(Opcode opcode, uint64_t a, uint64_t b) {
  const auto signed_a = static_cast<int64_t>(a);
  const auto signed_b = static_cast<int64_t>(b);
  switch (opcode) {
    case Opcode::MinBytes: return least_bytes(a, b);
    case Opcode::ByteDistance: return byte_distance(a, b);
    case Opcode::Add: return a + b;
    case Opcode::Sub: return a - b;
    case Opcode::Mul: return a * b;
    case Opcode::SMulHigh: return static_cast<__int128_t>(signed_a) * signed_b >> 64;
    case Opcode::UMulHigh: return static_cast<__uint128_t>(a) * b >> 64;
    case Opcode::SDiv: return signed_a / signed_b;
    case Opcode::UDiv: return a / b;
    case Opcode::SRem: return signed_a % signed_b;
    case Opcode::URem: return a % b;
    case Opcode::And: return a & b;
    case Opcode::Or: return a | b;
    case Opcode::Xor: return a ^ b;
    case Opcode::Shl: return a << (b & 63);
    case Opcode::LShr: return a >> (b & 63);
    case Opcode::AShr: return signed_a >> (b & 63);
    default: throw std::logic_error("the evaluator lacks an opcode");
  }
}

template <typename Float>
Bits float_result(Opcode opcode, Bits left, Bits right) {
  using Lanes = std::array<Float, sizeof(Bits) / sizeof(Float)>;
  auto a = std::bit_cast<Lanes>(left);
  const auto b = std::bit_cast<Lanes>(right);
  for (size_t lane = 0; lane < a.size(); ++lane) {
    switch (opcode) {
      case Opcode::FAdd: a[lane] += b[lane]; break;
      case Opcode::FSub: a[lane] -= b[lane]; break;
      case Opcode::FMul: a[lane] *= b[lane]; break;
      case Opcode::FDiv: a[lane] /= b[lane]; break;
      case Opcode::FNeg: a[lane] = -a[lane]; break;
      default: a[lane] = std::sqrt(a[lane]);
    }
  }
  return std::bit_cast<Bits>(a);
}

double real_of(Type type, Bits bits) {
  if (type == Type::F64) return std::bit_cast<double>(bits[0]);
  return std::bit_cast<float>(static_cast<uint32_t>(bits[0]));
}

template <typename Number>
Bits bits_of(Type type, Number number) {
  if (type == Type::F64) return {std::bit_cast<uint64_t>(static_cast<double>(number))};
  return {std::bit_cast<uint32_t>(static_cast<float>(number))};
}

template <typename Number>
bool holds(ir::Condition condition, Number a, Number b) {
  switch (condition) {
    case ir::Condition::Equal: return a == b;
    case ir::Condition::NotEqual: return a != b;
    case ir::Condition::Less:
    case ir::Condition::Below: return a < b;
    case ir::Condition::LessOrEqual:
    case ir::Condition::BelowOrEqual: return a <= b;
    case ir::Condition::Greater:
    case ir::Condition::Above: return a > b;
    default: return a >= b;
  }
}

bool compare_bits(ir::Condition condition, Type type, Bits a, Bits b) {
  if (ir::is_float(type)) return holds(condition, real_of(type, a), real_of(type, b));
  if (condition >= ir::Condition::Below) return holds(condition, a[0], b[0]);
  return holds(condition, static_cast<int64_t>(a[0]), static_cast<int64_t>(b[0]));
}

class Evaluator {
 public:
  Evaluator(const ir::Module& module, const ir::Function& function)
      : module_(module), function_(function), values_(function.values.size()) {}

  std::vector<Bits> run(std::vector<Bits> arguments) {
    for (ir::Block id = ir::kEntryBlock;;) {
      const ir::BasicBlock& block = function_[id];
      for (size_t index = 0; index < arguments.size(); ++index) {
        values_[block.parameters[index]] = arguments[index];
      }
      for (const ir::Value value : block.instructions) {
        if (value != block.terminator()) values_[value] = execute(function_[value]);
      }
      const ir::Instruction& terminator = function_[block.terminator()];
      std::vector<Bits> operands = read(terminator.operands);
      if (terminator.opcode == Opcode::Return) return operands;
      uint64_t choice = operands.empty() ? 0 : operands[0][0];
      if (terminator.opcode == Opcode::Branch) choice = choice != 0 ? 0 : 1;
      const ir::Edge& edge = block.successors[std::min(choice, block.successors.size() - 1)];
      arguments = read(edge.arguments);
      id = edge.target;
    }
  }

 private:
  std::vector<Bits> read(const std::vector<ir::Value>& operands) const {
    std::vector<Bits> result;
    for (const ir::Value operand : operands) {
      const std::optional<int64_t> constant = function_.constant_bits(operand);
      result.push_back(constant ? Bits{static_cast<uint64_t>(*constant)} : values_[operand]);
    }
    return result;
  }

  Bits execute(const ir::Instruction& instruction) {
    const std::vector<Bits> in = read(instruction.operands);
    const Type type = instruction.type;
    const Type from = in.empty() ? Type::Void : function_[instruction.operands[0]].type;
    const auto address = [&] {
      return reinterpret_cast<void*>(in[0][0] + in[1][0] + instruction.immediate);
    };
    const auto extend = [&](Bits bits) {
      return Bits{static_cast<uint64_t>(ir::extend(bits[0], instruction.width)), bits[1]};
    };
    Bits loaded{};
    switch (instruction.opcode) {
      case Opcode::Extend: return extend(in[0]);
      case Opcode::FAdd:
      case Opcode::FSub:
      case Opcode::FMul:
      case Opcode::FDiv:
      case Opcode::FNeg:
      case Opcode::Sqrt:
        return type == Type::F32 || type == Type::F32x4
                   ? float_result<float>(instruction.opcode, in[0], in.back())
                   : float_result<double>(instruction.opcode, in[0], in.back());
      case Opcode::IntToFloat: return bits_of(type, static_cast<int64_t>(in[0][0]));
      case Opcode::FloatToInt: {
        const double real = real_of(from, in[0]);
        return {static_cast<uint64_t>(std::abs(real) < 0x1p63 ? static_cast<int64_t>(real)
                                                              : INT64_MIN)};
      }
      case Opcode::FloatResize: return bits_of(type, real_of(from, in[0]));
      case Opcode::Bitcast:
        return {type == Type::F32 || from == Type::F32 ? in[0][0] & UINT32_MAX : in[0][0]};
      case Opcode::Splat: {
        const uint64_t half = from == Type::F32 ? (in[0][0] & UINT32_MAX) * 0x100000001 : in[0][0];
        return {half, half};
      }
      case Opcode::FirstLane: return {in[0][0]};
      case Opcode::UpperLanes: return {in[0][1], in[1][1]};
      case Opcode::Compare: return {compare_bits(instruction.condition, from, in[0], in[1])};
      case Opcode::Select: return in[0][0] != 0 ? in[1] : in[2];
      case Opcode::Load:
        std::memcpy(&loaded, address(), ir::size_in_bytes(type, instruction.width));
        return extend(loaded);
      case Opcode::Store:
        std::memcpy(address(), &in[2],
                    ir::size_in_bytes(function_[instruction.operands[2]].type, instruction.width));
        return {};
      case Opcode::Call: results_ = evaluate(module_, instruction.callee(), in); return {};
      case Opcode::Result: return results_[instruction.immediate];
      case Opcode::Guard:
        if (in[0][0] == 0) throw Trapped{{in.begin() + 1, in.end()}};
        return {};
      default:
        return {integer_result(instruction.opcode, in[0][0], in[1][0]),
                type == Type::I64x2 ? integer_result(instruction.opcode, in[0][1], in[1][1]) : 0};
    }
  }

  const ir::Module& module_;
  const ir::Function& function_;
  IdVector<ir::Value, Bits> values_;
  std::vector<Bits> results_;  // Of the last call.
};

}  // namespace

std::vector<Bits> evaluate(const ir::Module& module, ir::FunctionId function,
                           const std::vector<Bits>& arguments) {
  const ir::Function& callee = module.functions[function];
  if (callee.has_body()) return Evaluator(module, callee).run(arguments);
  if (callee.name == "halve") return {bits_of(Type::F64, real_of(Type::F64, arguments[0]) / 2)};
  if (callee.name == "mix") return {{static_cast<uint64_t>(mix(arguments[0][0], arguments[1][0]))}};
  throw Trapped{arguments};
}

}  // namespace codegen::x64::testing
