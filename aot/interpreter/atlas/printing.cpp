#include "aot/interpreter/atlas/printing.hpp"

#include <fmt/core.h>

#include <optional>

#include "aot/interpreter/atlas/operands.hpp"
#include "aot/interpreter/unicode_text.hpp"
#include "runtime-lib/text/format_number.hpp"
#include "runtime-lib/text/trap_text.hpp"
#include "runtime-lib/text/utf8.hpp"

namespace aot::interpreter::atlas {
namespace {

constexpr size_t kSummaryLength = 40;

std::string in_quotes(std::u32string_view text, size_t max_length) {
  return fmt::format("\"{}{}\"", encode(text.substr(0, max_length)),
                     text.size() > max_length ? "..." : "");
}

std::string printed_scalar(const Value& scalar) {
  return scalar.kind == Kind::Char ? fmt::format("'{}'", scalar_text(scalar)) : scalar_text(scalar);
}

// Keeps the arrays and structs that it is inside on a stack of its own.
class Printer {
 public:
  explicit Printer(Console& console) : console_(console) {}

  void print(const Value& value) {
    begin(value);
    while (!open_.empty()) advance();
  }

 private:
  struct Container {
    Object* object;
    bool is_array;
    size_t next_cell = 0;
  };

  void begin(const Value& start) {
    const std::optional<Value> value = end_of_chain(start);
    if (!value || (value->object != nullptr && value->object->is_being_printed)) {
      console_.write("...");
    } else if (value->object == nullptr) {
      console_.write(printed_scalar(*value));
    } else if (value->kind == Kind::String) {
      console_.write(encode(value->object->text));
    } else {
      value->object->is_being_printed = true;
      open_.push_back({value->object, value->kind == Kind::Array});
      console_.write(open_.back().is_array ? "[" : "struct { ");
    }
  }

  // A comma follows each element of an array, and each field of a struct but the last.
  void advance() {
    const auto [object, is_array, cell] = open_.back();
    const bool is_done = cell == object->cells.size();
    if (cell > 0 && (is_array || !is_done)) console_.write(", ");
    if (is_done) {
      console_.write(is_array ? "]" : " }");
      object->is_being_printed = false;
      open_.pop_back();
      return;
    }
    if (!is_array) console_.write(fmt::format("\n\t{}: ", cell));
    ++open_.back().next_cell;
    begin(object->cells[cell]);
  }

  Console& console_;
  std::vector<Container> open_;
};

}  // namespace

std::string scalar_text(const Value& scalar) {
  namespace text = runtime::text;
  switch (scalar.kind) {
    case Kind::Unit: return "()";
    case Kind::Bool: return scalar.bits != 0 ? "true" : "false";
    case Kind::Char: return std::string(text::encode_utf8(scalar.bits));
    case Kind::Float32: return std::string(text::format_float32(read_float32(scalar)));
    case Kind::Float64: return std::string(text::format_float64(read_float64(scalar)));
    case Kind::Function: return fmt::format("function@{}", static_cast<uint32_t>(scalar.bits));
    case Kind::ExternPtr: return "extern_ptr";
    default:
      return has_signed_bits(scalar) ? std::to_string(read_int64(scalar))
                                     : std::to_string(read_bits(scalar));
  }
}

void print(const Value& value, Console& console) {
  Printer(console).print(value);
}

std::string summary(const Value& value) {
  if (value.object == nullptr) return printed_scalar(value);
  if (value.kind != Kind::String) return std::string(kind_name(value.kind));
  return in_quotes(value.object->text, kSummaryLength);
}

std::string trap_details(const Value& value) {
  const std::string_view kind = aot::atlas::is_whole(value.kind) ? "number" : kind_name(value.kind);
  if (value.kind == Kind::String) {
    return fmt::format("{} {}", kind,
                       in_quotes(value.object->text, runtime::text::kMaxReportedLength));
  }
  if (!is_number(value.kind) || value.kind == Kind::Unit) return std::string(kind);
  return fmt::format("{} {}", kind, scalar_text(value));
}

}  // namespace aot::interpreter::atlas
