// `print` for any value. Arrays and structs that are being printed wait on a stack of our own, and
// carry a mark by which a cycle is recognised in constant time.
#include <cstdint>
#include <optional>
#include <string_view>

#include "runtime-lib/atlas/number_text.hpp"
#include "runtime-lib/atlas/value.hpp"
#include "runtime-lib/core/output.hpp"
#include "runtime-lib/core/scratch.hpp"
#include "runtime-lib/heap/object.hpp"

namespace runtime {
namespace {

struct OpenContainer {
  Object* object;
  uint64_t printed_count;
};

constinit Scratch<OpenContainer> open_containers;

void print_scalar(Scalar scalar) {
  if (scalar.kind == Kind::ExternPtr) return write_output("extern_ptr");
  if (scalar.kind == Kind::Function) {
    write_output("function@");
    return atlas_print_unsigned(scalar.bits & UINT32_MAX);
  }
  if (scalar.kind == Kind::Char) write_output('\'');
  write_output(number_text(scalar));
  if (scalar.kind == Kind::Char) write_output('\'');
}

// Prints the value whole, or else opens it.
void begin_value(Value start) {
  const std::optional<Value> value = follow_references(start);
  if (!value) return write_output("...");
  Object* object = value->object;
  if (object == nullptr) return print_scalar({value->bits, value->kind});
  if (!has_layout(object)) return atlas_print_string(as<String>(object));
  if ((object->header & kPrinterMark) != 0) return write_output("...");
  object->header |= kPrinterMark;
  write_output(kind_of(object) == ObjectKind::Array ? "[" : "struct { ");
  open_containers.push({object, 0});
}

void close_container(std::string_view closing) {
  write_output(closing);
  open_containers.pop().object->header &= ~kPrinterMark;
}

void continue_array(Array* array, uint64_t index) {
  if (index > 0) write_output(", ");
  if (index == array->length) return close_container("]");
  const Layout& layout = layout_of(array->header);
  begin_value(load_cell(elements_of(array) + index * layout.size, layout.element));
}

void continue_struct(Object* structure, uint64_t index) {
  const Layout& layout = layout_of(structure->header);
  if (index == layout.field_count) return close_container(" }");
  write_output(index > 0 ? ", \n\t" : "\n\t");
  atlas_print_unsigned(index);
  write_output(": ");
  const Field& field = layout.fields[index];
  begin_value(load_cell(as<char>(structure) + field.offset, field.format));
}

}  // namespace

void atlas_print_value(Object* object, uint64_t bits, Kind kind) {
  if (object == nullptr) return print_scalar({bits, kind});
  begin_value({object, bits, kind});
  while (!open_containers.empty()) {
    Object* container = open_containers.back().object;
    const uint64_t index = open_containers.back().printed_count++;
    kind_of(container) == ObjectKind::Array ? continue_array(as<Array>(container), index)
                                            : continue_struct(container, index);
  }
  open_containers.clear();
}

}  // namespace runtime
