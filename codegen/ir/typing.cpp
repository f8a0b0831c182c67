#include "codegen/ir/typing.hpp"

#include <algorithm>
#include <array>
#include <bit>

namespace codegen::ir {
namespace {

using TypeSet = unsigned;

constexpr TypeSet only(Type type) {
  return 1U << static_cast<unsigned>(type);
}

constexpr TypeSet kVoid = only(Type::Void);
constexpr TypeSet kInt = only(Type::Int);
constexpr TypeSet kRef = only(Type::Ref);
constexpr TypeSet kFloat = only(Type::F32) | only(Type::F64);
constexpr TypeSet kIntVector = only(Type::I64x2);
constexpr TypeSet kInts = kInt | kIntVector;
constexpr TypeSet kFloats = kFloat | only(Type::F32x4) | only(Type::F64x2);
constexpr TypeSet kScalar = kInt | kFloat | kRef;
constexpr TypeSet kAny = kInts | kFloats | kRef;
constexpr TypeSet kAsResult = 0;  // The operand has the result's type.

struct TypeRule {
  TypeSet result = kVoid;
  std::array<TypeSet, 3> operands{kAny, kAny, kAny};
};

constexpr TypeRule type_rule(Opcode opcode) {
  using enum Opcode;
  // clang-format off
  switch (opcode) {
    case Constant:                                  return {kScalar};
    case Address:                                   return {kInt | kRef};
    case Parameter: case GetVariable:               return {kAny};
    case Add: case Sub: case And: case Or: case Xor: return {kInts, {kAsResult, kAsResult}};
    case Mul: case SMulHigh: case UMulHigh:
    case SDiv: case UDiv: case SRem: case URem:
    case Shl: case LShr: case AShr: case Extend:    return {kInt, {kInt, kInt}};
    case FAdd: case FSub: case FMul: case FDiv:
    case FNeg: case Sqrt:                           return {kFloats, {kAsResult, kAsResult}};
    case IntToFloat:                                return {kFloat, {kInt}};
    case FloatToInt:                                return {kInt, {kFloat}};
    case FloatResize:                               return {kFloat, {kFloat}};
    case Bitcast:                                   return {kInt | kFloat, {kInt | kFloat}};
    case Splat:                                     return {kAny & ~kScalar, {kInt | kFloat}};
    case FirstLane:                                 return {kInt, {kIntVector}};
    case UpperLanes: case MinBytes:
    case ByteDistance:                              return {kIntVector, {kAsResult, kAsResult}};
    case Compare:                                   return {kInt, {kScalar, kScalar}};
    case Select:                                    return {kAny, {kInt, kAsResult, kAsResult}};
    case Load:                                      return {kAny, {kRef | kInt, kInt}};
    case Store: case Initialize:                    return {kVoid, {kRef | kInt, kInt, kAny}};
    case Allocate:                                  return {kRef, {kInt}};
    case Retain: case Release:                      return {kVoid, {kRef}};
    case Publish:                                   return {kVoid, {kScalar}};
    case Result:                                    return {kAny, {kVoid}};
    case Guard: case Branch: case Switch:           return {kVoid, {kInt, kAny, kAny}};
    case Call: case SetVariable: case Jump:
    case Return: case Unreachable:                  return {kVoid};
  }
  // clang-format on
  return {};
}

Type lane_type(Type vector) {
  if (vector == Type::I64x2) return Type::Int;
  return vector == Type::F32x4 ? Type::F32 : Type::F64;
}

bool can_compare(Type type, Condition condition) {
  if (type == Type::Ref) return is_equality(condition);
  return type == Type::Int || !is_unsigned(condition);
}

// What the rule cannot say, because it relates two types, or a type and another field.
bool fields_agree(const Function& function, const Instruction& instruction) {
  const auto operand = [&](size_t index) { return function[instruction.operands[index]].type; };
  const Type result = instruction.type;
  switch (instruction.opcode) {
    case Opcode::FloatResize: return operand(0) != result;
    case Opcode::Bitcast: return is_float(operand(0)) != is_float(result);
    case Opcode::Splat: return operand(0) == lane_type(result);
    case Opcode::Compare:
      return operand(0) == operand(1) && can_compare(operand(0), instruction.condition);
    case Opcode::Load: return result == Type::Int || instruction.width == Width::Full;
    case Opcode::Store:
    case Opcode::Initialize:
      return instruction.width ==
             (operand(2) == Type::Int ? unsigned_width(instruction.width) : Width::Full);
    default: return true;
  }
}

}  // namespace

bool has_right_operand_count(const Instruction& instruction) {
  if (instruction.opcode == Opcode::Guard) return !instruction.operands.empty();
  const int count = info(instruction.opcode).operand_count;
  return count == kVariadic || count == std::ssize(instruction.operands);
}

Type implied_type(const Function& function, const Instruction& instruction) {
  const TypeRule rule = type_rule(instruction.opcode);
  if (std::has_single_bit(rule.result)) return static_cast<Type>(std::countr_zero(rule.result));
  const size_t source = std::ranges::find(rule.operands, kAsResult) - rule.operands.begin();
  if (source >= instruction.operands.size()) return instruction.type;
  return function[instruction.operands[source]].type;
}

bool is_well_typed(const Function& function, const Instruction& instruction) {
  const TypeRule rule = type_rule(instruction.opcode);
  if (!has_right_operand_count(instruction) || (rule.result & only(instruction.type)) == 0) {
    return false;
  }
  for (size_t index = 0; index < instruction.operands.size(); ++index) {
    TypeSet allowed = index < rule.operands.size() ? rule.operands[index] : kAny;
    if (allowed == kAsResult) allowed = only(instruction.type);
    if ((allowed & only(function[instruction.operands[index]].type)) == 0) return false;
  }
  return fields_agree(function, instruction);
}

}  // namespace codegen::ir
