// ASCII text is handled inline, and wide text out of line.
#include "aot/atlas/translation/strings.hpp"

#include <cstddef>

#include "aot/atlas/translation/containers.hpp"

namespace aot::atlas {
namespace {

using ir::Condition;
using ir::Type;
using ir::Value;

constexpr int64_t kAsciiLimit = 0x80;

class TextAccess {
 public:
  TextAccess(Emitter& out, ValueId string, const Operand& operand)
      : out_(out),
        regions_(out.heap().text_regions(out.context().inference.holds_mutable_string(string))),
        string_(operand.object),
        wide_(out.load(Type::Ref, {.base = string_,
                                   .offset = offsetof(runtime::String, wide),
                                   .region = regions_.wide_pointer})) {}

  Value is_ascii() const { return out_.compare(Condition::Equal, wide_, 0); }

  ir::MemoryAddress ascii_char(Value index) const {
    return {string_, index, sizeof(runtime::String), regions_.contents, ir::Width::U8};
  }
  ir::MemoryAddress wide_char(Value index) const {
    return {wide_, out_.binary(ir::Opcode::Mul, index, sizeof(char32_t)), sizeof(runtime::WideText),
            regions_.contents, ir::Width::U32};
  }
  ir::MemoryAddress wide_utf8_size() const {
    return {wide_, {}, offsetof(runtime::WideText, utf8_size), regions_.contents};
  }

 private:
  Emitter& out_;
  TextRegions regions_;
  Value string_;
  Value wide_;
};

}  // namespace

Operand copy_string(Emitter& out, Value string, ValueId source, ValueId copy) {
  const Inference& inference = out.context().inference;
  const bool may_change =
      inference.holds_mutable_string(copy) || (source && inference.holds_mutable_string(source));
  return out.object(Kind::String, may_change ? out.call_runtime(rt::kCopy, {string}) : string);
}

Operand cast_to_string(Emitter& out, const Statement& statement, const Operand& operand) {
  if (operand.kinds == Kind::String) {
    return copy_string(out, operand.object, statement.inputs[0], statement.result);
  }
  return out.object(Kind::String,
                    out.call_runtime(rt::kCastToString,
                                     {operand.object, out.integer_bits(operand), operand.tag}));
}

Operand load_char(Emitter& out, const Statement& statement, std::span<const Operand> in) {
  const TextAccess text(out, statement.inputs[kContainerInput], in[kContainerInput]);
  const Value index = in[kIndexInput].bits;
  return out.scalar(
      Kind::Char, out.usually(
                      text.is_ascii(), [&] { return out.load(Type::Int, text.ascii_char(index)); },
                      [&] { return out.load(Type::Int, text.wide_char(index)); }));
}

void store_char(Emitter& out, const Statement& statement, std::span<const Operand> in) {
  const TextAccess text(out, statement.inputs[kContainerInput], in[kContainerInput]);
  const Value index = in[kIndexInput].bits;
  const Value code_point = in[kStoredInput].bits;
  const Value char_is_ascii = out.compare(Condition::Below, code_point, kAsciiLimit);
  out.usually(
      out.binary(ir::Opcode::And, text.is_ascii(), char_is_ascii),
      [&] {
        out.store(text.ascii_char(index), code_point);
        return Value();
      },
      [&] {
        return out.call_runtime(rt::kStringStore, {in[kContainerInput].object, index, code_point});
      });
}

Value utf8_size(Emitter& out, ValueId string, const Operand& operand) {
  const TextAccess text(out, string, operand);
  return out.usually(
      text.is_ascii(), [&] { return length_of(out, operand); },
      [&] { return out.load(Type::Int, text.wide_utf8_size()); });
}

}  // namespace aot::atlas
