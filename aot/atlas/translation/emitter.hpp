#pragma once

#include <functional>
#include <span>
#include <vector>

#include "aot/atlas/translation/module_context.hpp"
#include "aot/translation/function_builder.hpp"

namespace aot::atlas {

// Builds a function's body out of operands and calls of the runtime.
class Emitter : public translation::FunctionBuilder {
 public:
  Emitter(ModuleContext& context, ir::FunctionId id)
      : FunctionBuilder(context.module, id), context_(context) {}

  ModuleContext& context() const { return context_; }
  HeapLayout& heap() const { return context_.heap; }
  const Flow& flow() const { return context_.inference.flow(); }
  Representation representation(ValueId value) const { return {context_.inference, value}; }

  ir::Value tag(Kind kind) { return integer(static_cast<int64_t>(kind)); }
  Operand scalar(Kind kind, ir::Value bits) { return {kind, zero(ir::Type::Ref), bits, tag(kind)}; }
  Operand unit() { return scalar(Kind::Unit, integer(0)); }
  Operand object(KindSet kinds, ir::Value object) {
    return {kinds, object, integer(0), tag(Kind::Unit)};
  }
  Operand reference(ir::Value owner, ir::Value offset) {
    return {Kind::Reference, owner, offset, tag(Kind::Unit)};
  }
  // The result of something that never completes.
  Operand nothing() { return object({}, zero(ir::Type::Ref)); }

  // The same bits at another type. An F32 is the low half of an Int.
  ir::Value reinterpret(ir::Value bits, ir::Type type);
  ir::Value integer_bits(const Operand& operand) {
    return reinterpret(operand.bits, ir::Type::Int);
  }
  // The values that the operand's tag can have when it is a scalar.
  KindSet tags(const Operand& operand) const;
  // Selects `compute(kind)` by the operand's tag. The kinds that are not singled out must all
  // compute the same, and one of them stands for the rest.
  ir::Value by_tag(const Operand& operand, KindSet singled_out,
                   const std::function<ir::Value(Kind)>& compute);

  // Between an operand and the parts of it that vary, in the order of Representation::types.
  void append_parts(std::vector<ir::Value>& parts, const Operand& operand,
                    const Representation& as);
  std::vector<ir::Value> parts(const Operand& operand, const Representation& as);
  Operand from_parts(std::span<const ir::Value> parts, const Representation& as);
  Operand add_parameter(ir::Block block, const Representation& as);
  // What this function, which is the callee, has been passed.
  std::vector<Operand> arguments_of(const Callee& callee);

  // Returns the first result, if there is one.
  ir::Value call_runtime(const rt::Function& function, std::vector<ir::Value> arguments);
  // Calls `trap` unless the condition holds.
  void require(ir::Value condition, const rt::Function& trap, std::vector<ir::Value> arguments);

  // `usual()` if the condition holds, or else `rare()`, out of line. Both give a value or neither.
  ir::Value usually(ir::Value condition, const std::function<ir::Value()>& usual,
                    const std::function<ir::Value()>& rare);

 private:
  ModuleContext& context_;
};

// Brings together the operands that several paths compute for one value.
class Join {
 public:
  Join(Emitter& out, ValueId value);

  void arrive(const Operand& operand);
  Operand finish();

 private:
  Emitter& out_;
  Representation representation_;
  ir::Block block_;
};

}  // namespace aot::atlas
