// A trip through memory may narrow an Int, or turn the bits of an Int into an F64 or back.
#include "codegen/opt/memory/known_content.hpp"

#include <cstdint>
#include <optional>

#include "codegen/opt/analysis/aliasing.hpp"

namespace codegen::opt {

using ir::Opcode;
using ir::Type;

bool can_reinterpret(Type written, Type read) {
  const auto is_word = [](Type type) { return type == Type::Int || type == Type::F64; };
  return written == read || (is_word(written) && is_word(read));
}

void forward_content(ir::Function& function, ir::Value load, ir::Value content,
                     ir::Replacements& replacements) {
  const Type type = function[load].type;
  const ir::Width width = function[load].width;
  if (const std::optional<int64_t> bits = function.constant_bits(content)) {
    replacements.replace(load, function.constant(type, ir::extend(*bits, width)));
    return;
  }
  const ir::Instruction& source = function[content];
  const bool is_extended = source.opcode == Opcode::Load || source.opcode == Opcode::Extend;
  if (source.type == type && (width == ir::Width::Full || (is_extended && source.width == width))) {
    replacements.replace(load, content);
    return;
  }
  function[load] = {.opcode = source.type == type ? Opcode::Extend : Opcode::Bitcast,
                    .type = type,
                    .width = width,
                    .operands = {content},
                    .location = function[load].location};
}

std::optional<int64_t> read_header(const ir::Function& function, const ir::Instruction& load,
                                   int64_t header) {
  if (load.opcode != Opcode::Load || load.type != Type::Int) return std::nullopt;
  const Cell cell(function, load);
  if (!cell.lies_within(0, kHeaderSize)) return std::nullopt;
  return ir::extend(header >> (8 * cell.offset), load.width);
}

}  // namespace codegen::opt
