// Conversions between numbers are inline. A cast that may parse a string or trap on its operand's
// kind is left to the runtime.
#include "aot/atlas/translation/conversions.hpp"

#include <limits>

#include "aot/atlas/translation/checks.hpp"

namespace aot::atlas {
namespace {

using ir::Condition;
using ir::Opcode;
using ir::Type;
using ir::Value;

constexpr int64_t kMinInt64 = std::numeric_limits<int64_t>::min();
constexpr int64_t kMaxInt64 = std::numeric_limits<int64_t>::max();
constexpr KindSet kFullUnsignedKinds{Kind::UInt64, Kind::Whole};
constexpr int64_t kMaxCastToChar = 255;

Value float_bits(Emitter& out, const Operand& operand, Kind float_kind) {
  return out.reinterpret(operand.bits, bits_type_of(float_kind));
}

Value resize_float(Emitter& out, Value number, Type type) {
  return out.type_of(number) == type ? number : out.convert(Opcode::FloatResize, type, number);
}

// From 2^63 up the number is halved first, keeping the lowest bit so that it rounds the same way.
Value unsigned_to_float(Emitter& out, Value number, Type type) {
  return out.usually(
      out.compare(Condition::GreaterOrEqual, number, 0),
      [&] { return out.convert(Opcode::IntToFloat, type, number); },
      [&] {
        const Value half = out.binary(Opcode::LShr, number, 1);
        const Value sticky = out.binary(Opcode::Or, half, out.binary(Opcode::And, number, 1));
        const Value converted = out.convert(Opcode::IntToFloat, type, sticky);
        return out.binary(Opcode::FAdd, converted, converted);
      });
}

Value number_to_float(Emitter& out, const Operand& operand, Kind source, Type type) {
  if (is_float(source)) return resize_float(out, float_bits(out, operand, source), type);
  const Value bits = out.integer_bits(operand);
  if (kFullUnsignedKinds.contains(source)) return unsigned_to_float(out, bits, type);
  return out.convert(Opcode::IntToFloat, type,
                     source == Kind::Char ? out.extend(bits, ir::Width::U8) : bits);
}

// The machine gives the least int64 for NaN and for all that is out of range, where Atlas77
// saturates and gives zero for NaN.
Value float_to_int64(Emitter& out, Value number) {
  const Value truncated = out.convert(Opcode::FloatToInt, Type::Int, number);
  return out.usually(
      out.compare(Condition::NotEqual, truncated, kMinInt64), [&] { return truncated; },
      [&] {
        const Value is_negative = out.compare(Condition::Less, number, 0);
        const Value low_or_nan = out.select(is_negative, truncated, out.integer(0));
        const Value is_positive = out.compare(Condition::Greater, number, 0);
        return out.select(is_positive, out.integer(kMaxInt64), low_or_nan);
      });
}

Value float_to_uint64(Emitter& out, Value number) {
  const Value truncated = out.convert(Opcode::FloatToInt, Type::Int, number);
  return out.usually(
      out.compare(Condition::GreaterOrEqual, truncated, 0), [&] { return truncated; },
      [&] {
        const Type type = out.type_of(number);
        const Value excess = out.binary(Opcode::FSub, number, out.real(type, 0x1p63));
        const Value low_bits = out.convert(Opcode::FloatToInt, Type::Int, excess);
        const Value high = out.binary(Opcode::Xor, low_bits, kMinInt64);
        const Value fits = out.compare(Condition::Less, number, out.real(type, 0x1p64));
        const Value saturated = out.select(fits, high, out.integer(-1));
        return out.select(out.compare(Condition::Greater, number, 0), saturated, out.integer(0));
      });
}

Value float_to_integer(Emitter& out, Value number, Kind target) {
  if (target == Kind::UInt64) return float_to_uint64(out, number);
  const Value wide = float_to_int64(out, number);
  if (target == Kind::Int64) return wide;
  const int64_t highest = (int64_t{1} << (bit_width(target) - (is_signed(target) ? 1 : 0))) - 1;
  const int64_t lowest = is_signed(target) ? -highest - 1 : 0;
  const Value raised =
      out.select(out.compare(Condition::Less, wide, lowest), out.integer(lowest), wide);
  return out.select(out.compare(Condition::Greater, raised, highest), out.integer(highest), raised);
}

Value truth_of_bits(Emitter& out, const Operand& operand) {
  const Value bits = out.integer_bits(operand);
  const bool is_truth_value = (operand.kinds - kContainerKinds).within({Kind::Unit, Kind::Bool});
  return is_truth_value ? bits : out.compare(Condition::NotEqual, bits, 0);
}

Value wrap_bits(Emitter& out, const Operand& operand, Kind type) {
  const Value bits = out.integer_bits(operand);
  return operand.kinds.within({Kind::Unit, type}) ? bits : out.extend(bits, width_of(type));
}

Value read_float(Emitter& out, const Operand& operand, Kind type) {
  const KindSet converted = (kWholeKinds | kFloatTypes) - type;
  return out.by_tag(operand, converted, [&](Kind source) {
    return converted.contains(source) ? number_to_float(out, operand, source, bits_type_of(type))
                                      : float_bits(out, operand, type);
  });
}

Value cast_number(Emitter& out, const Operand& operand, Kind target) {
  if (is_float(target)) {
    return out.by_tag(operand, kFloatTypes | kFullUnsignedKinds | Kind::Char, [&](Kind source) {
      return number_to_float(out, operand, source, bits_type_of(target));
    });
  }
  return out.by_tag(operand, kFloatTypes, [&](Kind source) {
    if (!is_float(source)) {
      return target == Kind::Bool ? truth_of_bits(out, operand) : wrap_bits(out, operand, target);
    }
    const Value number = float_bits(out, operand, source);
    return target == Kind::Bool ? out.compare(Condition::NotEqual, number, 0)
                                : float_to_integer(out, number, target);
  });
}

Value cast_bits(Emitter& out, const Operand& operand, Kind target) {
  if (target != Kind::Char && operand.kinds.within(kArithmeticKinds)) {
    return cast_number(out, operand, target);
  }
  // From here on the target is char, or the operand may be no number.
  const Value bits = out.integer_bits(operand);
  if (operand.kinds.within({Kind::Unit, Kind::Char})) return bits;
  if (operand.kinds.within(kIntegerTypes | kWholeKinds | Kind::Unit)) {
    out.require(out.compare(Condition::BelowOrEqual, bits, kMaxCastToChar), rt::kTrapCast,
                {bits, operand.tag, out.tag(target)});
    return bits;
  }
  const Value cast = out.call_runtime(is_float(target) ? rt::kCast : rt::kCastToInteger,
                                      {operand.object, bits, operand.tag, out.tag(target)});
  return out.reinterpret(cast, bits_type_of(target));
}

}  // namespace

Operand read_as(Emitter& out, const Operand& operand, Kind type) {
  if (type == Kind::ExternPtr) {
    require_scalar(out, operand, {Kind::Unit, Kind::ExternPtr}, runtime::Expected::ExternPtr);
  } else {
    require_scalar(out, operand, kArithmeticKinds, runtime::Expected::Number);
  }
  if (is_float(type)) return out.scalar(type, read_float(out, operand, type));
  if (is_integer(type)) return out.scalar(type, wrap_bits(out, operand, type));
  return out.scalar(type,
                    type == Kind::Bool ? truth_of_bits(out, operand) : out.integer_bits(operand));
}

Operand cast_to_scalar(Emitter& out, const Operand& operand, Kind target) {
  return out.scalar(target, cast_bits(out, operand, target));
}

}  // namespace aot::atlas
