#include "tests/fuzz/svm/writer.hpp"

#include <bit>

namespace fuzz::svm {
namespace {

using enum runtime::svm::Type;

constexpr unsigned kMaxDepth = 3;

Type unsigned_of_size(uint32_t size) {
  return size == 1 ? U8 : size == 2 ? U16 : size == 4 ? U32 : U64;
}

}  // namespace

Type Writer::integer_type() {
  return random.pick({U8, I8, U16, I16, U32, I32, U64, I64, Usize});
}

Type Writer::any_type() {
  return random.percent(70) ? integer_type() : random.pick({F32, F64, Bool});
}

void Writer::value(Type type) {
  expression(type, random.below(kMaxDepth + 1));
  replace_nan(type);
}

void Writer::replace_nan(Type type) {
  if (!is_float(type)) return;
  const std::string is_number = new_label();
  for (const char* mnemonic : {"COPY", "COPY", "EQ"}) typed(mnemonic, type);
  line("JNZ .{}", is_number);
  typed("POP", type);
  line("PUSH {} 0", aot::svm::name_of(unsigned_of_size(size_of(type))));
  line("{}:", is_number);
}

void Writer::expression(Type type, unsigned depth) {
  if (depth == 0) return leaf(type);
  const size_t begin = sketch.code.size();
  const unsigned form = random.below(10);
  if (form < 2) {
    reinterpretation(type, depth - 1);
  } else if (form == 2) {
    choice(type, depth - 1);
  } else if (form < 7 && type == Bool) {
    comparison(depth - 1);
  } else {
    expression(type, depth - 1);
    operation(type, depth - 1);
  }
  sketch.fragments.push_back(
      {begin, sketch.code.size(), fmt::format("REG {} %a", aot::svm::name_of(type))});
}

void Writer::leaf(Type type) {
  if (type == Usize && random.percent(30)) return line("{}", random.pick({"SP", "PC"}));
  if (random.percent(50)) return constant(type);
  const char* name = random.pick({"a", "b", "c"});
  line("REG {} %{}", aot::svm::name_of(type), name);
}

void Writer::constant(Type type) {
  const uint32_t width = 8 * size_of(type);
  const uint64_t sign = uint64_t{1} << (width - 1);
  uint64_t bits = random.pick<uint64_t>(
      {0, 1, 2, UINT64_MAX, sign, sign - 1, random.below(100), random.below(100), random.bits()});
  if (is_float(type) && random.percent(80)) {
    const double number = (static_cast<double>(random.below(200)) - 60) / 8;
    bits = type == F64 ? std::bit_cast<uint64_t>(number)
                       : std::bit_cast<uint32_t>(static_cast<float>(number));
  }
  line("PUSH u{} {}", width, bits & (2 * sign - 1));
}

void Writer::operation(Type type, unsigned depth) {
  if (random.percent(20)) {
    const bool is_not = type == Bool || (!is_float(type) && random.percent(25));
    return typed(is_not ? "NOT" : random.pick({"INC", "DEC", "NEG"}), type);
  }
  const bool is_bitwise = type == Bool || (!is_float(type) && random.percent(40));
  const std::string_view mnemonic =
      !is_bitwise    ? random.pick({"ADD", "ADD", "SUB", "MUL", "MUL", "DIV", "MOD", "POW"})
      : type == Bool ? random.pick({"AND", "OR", "XOR"})
                     : random.pick({"AND", "OR", "XOR", "SHL", "SHR"});
  if (random.percent(10)) {
    typed("COPY", type);
  } else {
    expression(type, depth);
  }
  const bool is_division = mnemonic == "DIV" || mnemonic == "MOD";
  if (!is_float(type) && (is_division || mnemonic == "POW") && random.percent(98)) {
    line("PUSH u{} {}", 8 * size_of(type), is_division ? 1 : 127);
    typed(is_division ? "OR" : "AND", type);
  }
  typed(mnemonic, type);
}

void Writer::comparison(unsigned depth) {
  const Type type = any_type();
  expression(type, depth);
  expression(type, depth);
  typed(type == Bool ? "NEQ" : random.pick({"EQ", "NEQ", "GT", "GTE", "LT", "LTE"}), type);
}

// Values of any sizes until there are enough bytes, and then the surplus goes.
void Writer::reinterpretation(Type type, unsigned depth) {
  uint32_t size = 0;
  while (size < size_of(type)) {
    const Type part = any_type();
    expression(part, random.percent(50) ? depth : 0);
    replace_nan(part);
    size += size_of(part);
  }
  while (size > size_of(type)) {
    const uint32_t dropped = std::bit_floor(random.between(1, size - size_of(type)));
    typed("POP", unsigned_of_size(dropped));
    size -= dropped;
  }
}

void Writer::choice(Type type, unsigned depth) {
  const std::string other = new_label();
  const std::string end = new_label();
  expression(Bool, depth);
  line("{} .{}", random.pick({"JZ", "JNZ"}), other);
  expression(type, depth);
  line("JMP .{}", end);
  line("{}:", other);
  expression(type, depth);
  line("{}:", end);
}

}  // namespace fuzz::svm
