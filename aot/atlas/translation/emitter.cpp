#include "aot/atlas/translation/emitter.hpp"

#include <utility>

namespace aot::atlas {

using ir::Type;
using ir::Value;

Value Emitter::reinterpret(Value bits, Type type) {
  if (type_of(bits) == type) return bits;
  if (const auto known = function().constant_bits(bits)) {
    return function().constant(type,
                               type == Type::F32 ? ir::extend(*known, ir::Width::U32) : *known);
  }
  if (type_of(bits) != Type::Int) bits = convert(ir::Opcode::Bitcast, Type::Int, bits);
  return type == Type::Int ? bits : convert(ir::Opcode::Bitcast, type, bits);
}

KindSet Emitter::tags(const Operand& operand) const {
  const KindSet scalars = operand.kinds & kScalarKinds;
  const auto known = function().constant_bits(operand.tag);
  return known && !scalars.empty() ? KindSet(static_cast<Kind>(*known)) : scalars;
}

Value Emitter::by_tag(const Operand& operand, KindSet singled_out,
                      const std::function<Value(Kind)>& compute) {
  const KindSet possible = tags(operand);
  const KindSet others = possible - singled_out;
  // The fallback needs no test: a kind that is not singled out if there is one, or else any. Unit's
  // bits are zero, so it can go the way of any number.
  const KindSet candidates =
      (others - Kind::Unit).empty() ? possible - Kind::Unit : others - Kind::Unit;
  const Kind fallback = candidates.empty() ? Kind::Unit : candidates.first();
  Value result = compute(fallback);
  for (const Kind kind : (possible & singled_out) - fallback) {
    const Value special = compute(kind);
    result = select(compare(ir::Condition::Equal, operand.tag, tag(kind)), special, result);
  }
  return result;
}

void Emitter::append_parts(std::vector<Value>& parts, const Operand& operand,
                           const Representation& as) {
  if (as.has_object) parts.push_back(operand.object);
  if (as.bits_type != Type::Void) parts.push_back(reinterpret(operand.bits, as.bits_type));
  if (as.has_tag) parts.push_back(operand.tag);
}

std::vector<Value> Emitter::parts(const Operand& operand, const Representation& as) {
  std::vector<Value> parts;
  append_parts(parts, operand, as);
  return parts;
}

Operand Emitter::from_parts(std::span<const Value> parts, const Representation& as) {
  auto next = parts.begin();
  return {.kinds = as.kinds,
          .object = as.has_object ? *next++ : zero(Type::Ref),
          .bits = as.bits_type != Type::Void ? *next++ : integer(0),
          .tag = as.has_tag ? *next : tag(as.implied_tag)};
}

Operand Emitter::add_parameter(ir::Block block, const Representation& as) {
  std::vector<Value> parts;
  for (const Type type : as.types()) parts.push_back(function().add_parameter(block, type));
  return from_parts(parts, as);
}

std::vector<Operand> Emitter::arguments_of(const Callee& callee) {
  std::vector<Operand> arguments;
  std::span<const Value> parts = function()[ir::kEntryBlock].parameters;
  for (const ValueId parameter : callee.parameters) {
    const Representation as = representation(parameter);
    arguments.push_back(from_parts(parts, as));
    parts = parts.subspan(as.types().size());
  }
  return arguments;
}

Value Emitter::call_runtime(const rt::Function& function, std::vector<Value> arguments) {
  const auto results = call_function(context_.runtime_function(function), std::move(arguments));
  return results.empty() ? Value() : results.front();
}

void Emitter::require(Value condition, const rt::Function& trap, std::vector<Value> arguments) {
  guard(condition, context_.runtime_function(trap), std::move(arguments));
}

Value Emitter::usually(Value condition, const std::function<Value()>& usual,
                       const std::function<Value()>& rare) {
  const ir::Block usual_block = add_block();
  const ir::Block rare_block = add_cold_block();
  const ir::Block join = add_block();
  branch(condition, {usual_block}, {rare_block});

  const auto emit_arm = [&](ir::Block block, const std::function<Value()>& compute) {
    move_to(block);
    const Value result = compute();
    jump(result ? ir::Edge{join, {result}} : ir::Edge{join});
    return result;
  };
  const Value usual_result = emit_arm(usual_block, usual);
  emit_arm(rare_block, rare);
  move_to(join);
  return usual_result ? function().add_parameter(join, type_of(usual_result)) : Value();
}

Join::Join(Emitter& out, ValueId value)
    : out_(out), representation_(out.representation(value)), block_(out.add_block()) {}

void Join::arrive(const Operand& operand) {
  out_.jump({block_, out_.parts(operand, representation_)});
}

Operand Join::finish() {
  out_.move_to(block_);
  return out_.add_parameter(block_, representation_);
}

}  // namespace aot::atlas
