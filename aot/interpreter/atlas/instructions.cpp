#include "aot/interpreter/atlas/instructions.hpp"

#include <utility>

#include "aot/interpreter/atlas/arithmetic.hpp"
#include "aot/interpreter/atlas/cast.hpp"
#include "aot/interpreter/atlas/operands.hpp"
#include "runtime-lib/text/utf8.hpp"

namespace aot::interpreter::atlas {
namespace {

// Compiled methods write `*this` whether or not `this` is a reference.
Value load_indirect(const Value& operand) {
  const bool is_object = operand.object != nullptr && operand.kind != Kind::Reference;
  return is_object ? operand : read_reference(operand);
}

std::nullopt_t store(const Value& reference, const Value& value) {
  read_reference(reference) = value;
  return std::nullopt;
}

Value load_char(const Value& index, const Value& string) {
  const std::u32string& text = read_text(string);
  return {Kind::Char, text[checked_index(read_bits(index), text.size())]};
}

std::nullopt_t store_char(const Value& index, const Value& string, const Value& value) {
  Object& object = read_object(string, Kind::String);
  char32_t& stored = object.text[checked_index(read_bits(index), object.text.size())];
  const char32_t previous = std::exchange(stored, read_code_point(value));
  object.utf8_size += runtime::text::utf8_size(stored) - runtime::text::utf8_size(previous);
  return std::nullopt;
}

}  // namespace

std::optional<Value> evaluate(const aot::atlas::Program& program, const aot::atlas::Step& step,
                              Operands operands, Heap& heap) {
  using aot::atlas::Operation;
  switch (step.operation) {
    case Operation::Nothing:
    case Operation::Pop: return std::nullopt;
    case Operation::LoadConstant: return heap.make_constant(program.constants[step.operand]);

    case Operation::NewArray: return heap.make_empty(Kind::Array, read_bits(operands[0]));
    case Operation::LoadElement: return read_reference(locate_element(operands[0], operands[1]));
    case Operation::StoreElement:
      return store(locate_element(operands[0], operands[1]), operands[2]);
    case Operation::ElementAddress: return locate_element(operands[0], operands[1]);

    case Operation::NewStruct:
      return heap.make_empty(Kind::Struct, program.structs[step.operand].field_count.value());
    case Operation::LoadField: return read_reference(locate_field(operands[0], step.operand));
    case Operation::StoreField: return store(locate_field(operands[0], step.operand), operands[1]);
    case Operation::FieldAddress: return locate_field(operands[0], step.operand);

    case Operation::LoadIndirect: return load_indirect(operands[0]);
    case Operation::StoreIndirect: return store(operands[0], operands[1]);

    case Operation::LoadChar: return load_char(operands[0], operands[1]);
    case Operation::StoreChar: return store_char(operands[0], operands[1], operands[2]);
    case Operation::CloneString: return heap.make_string(read_text(operands[0]));

    case Operation::Cast: return cast(operands[0], step.type, heap);
    default: return calculate(step.operation, step.type, operands, heap);
  }
}

}  // namespace aot::interpreter::atlas
