// Cells are told apart by their regions, by their offsets from a common index, and by objects that
// cannot be the same because one is newer than the other.
#include "codegen/opt/analysis/aliasing.hpp"

#include <algorithm>
#include <boost/container_hash/hash.hpp>
#include <optional>
#include <tuple>

namespace codegen::opt {
namespace {

using ir::Opcode;

// An allocation, or something older than every allocation in the function.
bool has_known_origin(const ir::Function& function, ir::Value object) {
  const ir::Instruction& definition = function[object];
  if (definition.opcode == Opcode::Allocate || definition.is_floating()) return true;
  return definition.opcode == Opcode::Parameter &&
         std::ranges::count(function[ir::kEntryBlock].parameters, object) != 0;
}

bool are_distinct_objects(const ir::Function& function, ir::Value first, ir::Value second) {
  if (first == second) return false;
  if (function[first].opcode == Opcode::Allocate) return has_known_origin(function, second);
  if (function[second].opcode == Opcode::Allocate) return has_known_origin(function, first);
  return function[first].opcode == Opcode::Address && function[second].opcode == Opcode::Address;
}

bool ranges_overlap(const Cell& first, const Cell& second) {
  const uint64_t distance =
      static_cast<uint64_t>(second.offset) - static_cast<uint64_t>(first.offset);
  return distance < first.size || -distance < second.size;
}

}  // namespace

Cell::Cell(const ir::Function& function, const ir::Instruction& access)
    : region(access.region()),
      base(access.operands[0]),
      index(access.operands[1]),
      offset(access.immediate),
      size(ir::size_in_bytes(accessed_type(function, access), access.width)) {
  const bool is_sum = function[index].opcode == Opcode::Add;
  const ir::Value addend = is_sum ? function[index].operands[1] : index;
  if (const std::optional<int64_t> bits = function.constant_bits(addend)) {
    offset = static_cast<int64_t>(static_cast<uint64_t>(offset) + static_cast<uint64_t>(*bits));
    index = is_sum ? function[index].operands[0] : ir::Value();
  }
}

bool Cell::operator<(const Cell& other) const {
  const auto key = [](const Cell& cell) {
    return std::tuple(cell.region.index(), cell.base.index(), cell.index.index(), cell.offset,
                      cell.size);
  };
  return key(*this) < key(other);
}

ir::Type accessed_type(const ir::Function& function, const ir::Instruction& access) {
  return access.opcode == Opcode::Load ? access.type : function[access.operands[2]].type;
}

bool may_alias(const ir::Function& function, const Cell& first, const Cell& second) {
  if (first.region != second.region) return false;
  const bool in_objects =
      function[first.base].type == ir::Type::Ref && function[second.base].type == ir::Type::Ref;
  if (in_objects && are_distinct_objects(function, first.base, second.base)) return false;
  const bool are_comparable =
      first.index == second.index && (in_objects || first.base == second.base);
  return !are_comparable || ranges_overlap(first, second);
}

bool may_overwrite(const ModuleEffects& effects, const ir::Function& function,
                   ir::Value instruction, const Cell& cell) {
  const ir::Instruction& writer = function[instruction];
  if (writer.opcode == Opcode::Call) return effects.may_write(writer.callee(), cell.region);
  return is_store(writer.opcode) && may_alias(function, Cell(function, writer), cell);
}

bool may_read(const ModuleEffects& effects, const ir::Function& function, ir::Value instruction,
              const Cell& cell) {
  const ir::Instruction& reader = function[instruction];
  if (reader.opcode == Opcode::Load) return may_alias(function, Cell(function, reader), cell);
  if (!reader.has_callee()) return false;
  EffectSummary summary;
  effects.accumulate(function, instruction, summary);
  return summary.reads.may_contain(cell.region);
}

}  // namespace codegen::opt

size_t std::hash<codegen::opt::Cell>::operator()(const codegen::opt::Cell& cell) const {
  return boost::hash_value(
      std::tuple(cell.region.index(), cell.base.index(), cell.index.index(), cell.offset));
}
