#include "codegen/ir/opcode.hpp"

#include <array>

namespace codegen::ir {
namespace {

constexpr unsigned kFree = kPure | kSpeculatable;
constexpr unsigned kEndsBlock = kHasEffect | kTerminator;

constexpr std::array<OpcodeInfo, kOpcodeCount> kOpcodes{{
    {Opcode::Constant, "const", 0, kFree},
    {Opcode::Address, "address", 0, kFree},
    {Opcode::Parameter, "parameter", 0, 0},
    {Opcode::Add, "add", 2, kFree | kCommutative},
    {Opcode::Sub, "sub", 2, kFree},
    {Opcode::Mul, "mul", 2, kFree | kCommutative},
    {Opcode::SMulHigh, "smulhigh", 2, kFree | kCommutative},
    {Opcode::UMulHigh, "umulhigh", 2, kFree | kCommutative},
    {Opcode::SDiv, "sdiv", 2, kPure},
    {Opcode::UDiv, "udiv", 2, kPure},
    {Opcode::SRem, "srem", 2, kPure},
    {Opcode::URem, "urem", 2, kPure},
    {Opcode::And, "and", 2, kFree | kCommutative},
    {Opcode::Or, "or", 2, kFree | kCommutative},
    {Opcode::Xor, "xor", 2, kFree | kCommutative},
    {Opcode::Shl, "shl", 2, kFree},
    {Opcode::LShr, "lshr", 2, kFree},
    {Opcode::AShr, "ashr", 2, kFree},
    {Opcode::Extend, "extend", 1, kFree},
    {Opcode::FAdd, "fadd", 2, kFree | kCommutative},
    {Opcode::FSub, "fsub", 2, kFree},
    {Opcode::FMul, "fmul", 2, kFree | kCommutative},
    {Opcode::FDiv, "fdiv", 2, kFree},
    {Opcode::FNeg, "fneg", 1, kFree},
    {Opcode::Sqrt, "sqrt", 1, kFree},
    {Opcode::IntToFloat, "int_to_float", 1, kFree},
    {Opcode::FloatToInt, "float_to_int", 1, kFree},
    {Opcode::FloatResize, "float_resize", 1, kFree},
    {Opcode::Bitcast, "bitcast", 1, kFree},
    {Opcode::Splat, "splat", 1, kFree},
    {Opcode::FirstLane, "first_lane", 1, kFree},
    {Opcode::UpperLanes, "upper_lanes", 2, kFree},
    {Opcode::MinBytes, "min_bytes", 2, kFree | kCommutative},
    {Opcode::ByteDistance, "byte_distance", 2, kFree | kCommutative},
    {Opcode::Compare, "compare", 2, kFree},
    {Opcode::Select, "select", 3, kFree},
    {Opcode::Load, "load", 2, 0},
    {Opcode::Store, "store", 3, kHasEffect},
    {Opcode::Initialize, "initialize", 3, kHasEffect},
    {Opcode::Allocate, "allocate", 1, 0},
    {Opcode::Retain, "retain", 1, kHasEffect},
    {Opcode::Release, "release", 1, kHasEffect},
    {Opcode::Call, "call", kVariadic, 0},
    {Opcode::Result, "result", 1, 0},
    {Opcode::Guard, "guard", kVariadic, kHasEffect},
    {Opcode::GetVariable, "get", 0, 0},
    {Opcode::SetVariable, "set", 1, kHasEffect},
    {Opcode::Publish, "publish", 1, kHasEffect},
    {Opcode::Jump, "jump", 0, kEndsBlock},
    {Opcode::Branch, "branch", 1, kEndsBlock},
    {Opcode::Switch, "switch", 1, kEndsBlock},
    {Opcode::Return, "return", kVariadic, kEndsBlock},
    {Opcode::Unreachable, "unreachable", 0, kEndsBlock},
}};

constexpr bool rows_follow_opcodes() {
  for (unsigned row = 0; row < kOpcodeCount; ++row) {
    if (static_cast<unsigned>(kOpcodes[row].opcode) != row) return false;
  }
  return true;
}
static_assert(rows_follow_opcodes());

constexpr uint32_t kVectorSize = 16;

struct WidthInfo {
  uint32_t size;
  bool is_signed;
  Width as_unsigned;
};

// In the order of Width.
constexpr WidthInfo kWidths[] = {
    {8, false, Width::Full}, {1, true, Width::U8},  {1, false, Width::U8},  {2, true, Width::U16},
    {2, false, Width::U16},  {4, true, Width::U32}, {4, false, Width::U32},
};

struct ConditionRelatives {
  Condition swapped;
  Condition negated;
};

// In the order of Condition.
constexpr ConditionRelatives kConditionRelatives[] = {
    {Condition::Equal, Condition::NotEqual},
    {Condition::NotEqual, Condition::Equal},
    {Condition::Greater, Condition::GreaterOrEqual},
    {Condition::GreaterOrEqual, Condition::Greater},
    {Condition::Less, Condition::LessOrEqual},
    {Condition::LessOrEqual, Condition::Less},
    {Condition::Above, Condition::AboveOrEqual},
    {Condition::AboveOrEqual, Condition::Above},
    {Condition::Below, Condition::BelowOrEqual},
    {Condition::BelowOrEqual, Condition::Below},
};

}  // namespace

uint32_t size_in_bytes(Type type, Width width) {
  if (is_vector(type)) return kVectorSize;
  return type == Type::F32 ? 4 : kWidths[static_cast<unsigned>(width)].size;
}

int64_t extend(int64_t value, Width width) {
  const WidthInfo& row = kWidths[static_cast<unsigned>(width)];
  const unsigned dropped = 64 - 8 * row.size;
  const uint64_t shifted = static_cast<uint64_t>(value) << dropped;
  return row.is_signed ? static_cast<int64_t>(shifted) >> dropped
                       : static_cast<int64_t>(shifted >> dropped);
}

Width unsigned_width(Width width) {
  return kWidths[static_cast<unsigned>(width)].as_unsigned;
}

Condition swapped(Condition condition) {
  return kConditionRelatives[static_cast<unsigned>(condition)].swapped;
}

Condition negated(Condition condition) {
  return kConditionRelatives[static_cast<unsigned>(condition)].negated;
}

const OpcodeInfo& info(Opcode opcode) {
  return kOpcodes[static_cast<unsigned>(opcode)];
}

}  // namespace codegen::ir
