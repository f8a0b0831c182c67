#include "aot/atlas/translation/watched_slots.hpp"

#include <string>
#include <string_view>

namespace aot::atlas {
namespace {

constexpr KindSet kShownKinds = kArithmeticKinds - Kind::Unit;
// Each costs an instruction at every return.
constexpr size_t kMaxWatchedCells = 64;

ir::SourceType source_type(Kind kind) {
  using enum ir::SourceType::Encoding;
  const ir::SourceType::Encoding encoding = is_float(kind)       ? Float
                                            : is_signed(kind)    ? Signed
                                            : kind == Kind::Bool ? Boolean
                                            : kind == Kind::Char ? Character
                                                                 : Unsigned;
  // Debuggers know this name, and show what has it as a character.
  const std::string_view name = kind == Kind::Char ? "char32_t" : kind_name(kind);
  return {std::string(name), static_cast<uint8_t>(bit_width(kind) / 8), encoding};
}

KindSet with_wholes_as_integers(KindSet kinds) {
  if (kinds.contains(Kind::Whole)) kinds |= Kind::UInt64;
  if (kinds.contains(Kind::NegativeWhole)) kinds |= Kind::Int64;
  return kinds - kWholeKinds;
}

}  // namespace

WatchedSlots::WatchedSlots(Emitter& out, const FunctionGraph& graph)
    : out_(out), argument_count_(graph.parameters.size()) {
  const Flow& flow = out.flow();
  std::map<uint32_t, KindSet> bound_kinds;
  graph.for_each_statement([&](const Statement& statement) {
    if (statement.action == Action::Bind) {
      bound_kinds[statement.operand] |= flow.kinds(statement.inputs[0]);
    } else if (statement.action == Action::NewCell && variables_.size() < kMaxWatchedCells) {
      const CellLayout& cell = out.heap().cell(flow.shape_of(statement.result, Kind::Reference));
      watch(statement.operand, cell.representation.kinds,
            sizeof(runtime::Object) + cell.format.bits_offset());
    }
  });
  for (const auto& [slot, kinds] : bound_kinds) watch(slot, kinds, std::nullopt);
}

void WatchedSlots::watch(uint32_t slot, KindSet kinds, std::optional<uint32_t> offset_in_object) {
  ir::WatchedVariable variable{
      "slot" + std::to_string(slot), slot < argument_count_, {}, offset_in_object};
  for (const Kind kind : with_wholes_as_integers(kinds & kShownKinds)) {
    variable.types.push_back(source_type(kind));
  }
  if (variable.types.empty()) return;
  variables_[slot] = out_.function().watched.size();
  out_.function().watched.push_back(std::move(variable));
}

void WatchedSlots::emit(uint32_t slot, ir::Value value) {
  const auto variable = variables_.find(slot);
  if (variable == variables_.end()) return;
  out_.append({.opcode = ir::Opcode::Publish, .immediate = variable->second, .operands = {value}});
}

void WatchedSlots::clear_locals() {
  for (const auto& [slot, variable] : variables_) {
    if (slot >= argument_count_) emit(slot, out_.integer(0));
  }
}

void WatchedSlots::publish(uint32_t slot, const Operand& value) {
  emit(slot, value.bits);
}

void WatchedSlots::publish_cell(uint32_t slot, const Operand& reference) {
  if (!variables_.contains(slot)) return;
  emit(slot, reference.object);
  cells_.emplace_back(slot, reference.object);
}

void WatchedSlots::keep_cells_alive() {
  for (const auto& [slot, cell] : cells_) emit(slot, cell);
}

}  // namespace aot::atlas
