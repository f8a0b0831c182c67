// The code is cut into pieces. A piece starts at a declared function, or where control cannot come
// from the code before. The compiler ends `main`, and nothing else, with HALT; so `main` is the
// undeclared piece that halts, unless the piece before could be its first part.
#include "aot/atlas/recovery/entry.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <optional>
#include <set>
#include <vector>

#include "aot/atlas/placement.hpp"

namespace aot::atlas {
namespace {

struct Piece {
  uint32_t start = 0;
  uint32_t end = 0;
  bool is_declared = false;
  bool halts = false;
  bool reads_arguments = false;  // It reads a slot before it has written it.
  // Instructions that only a forward jump reaches. Each may be the start of a function instead,
  // if the one before ends in a conditional return or a loop and so jumps to its own end.
  std::vector<uint32_t> seams{};
};

// `frames` are more places where a function is known to start, in ascending order.
std::vector<Piece> cut_into_pieces(const Module& module, const std::vector<uint32_t>& frames) {
  std::vector<bool> is_declared(module.code.size() + 1);
  for (const FunctionDeclaration& function : module.functions) is_declared[function.start] = true;
  std::vector<Piece> pieces;
  std::set<int64_t> targets_ahead;
  std::set<int32_t> written;
  bool is_live = false;  // Whether control can come here from the start of the piece.
  for (uint32_t index = 0; index < module.code.size(); ++index) {
    const bool starts_frame = std::binary_search(frames.begin(), frames.end(), index);
    if (is_declared[index] || starts_frame || (!is_live && targets_ahead.empty())) {
      pieces.push_back({.start = index, .is_declared = is_declared[index]});
      targets_ahead.clear();
      written.clear();
      is_live = true;
    }
    Piece& piece = pieces.back();
    piece.end = index + 1;
    if (targets_ahead.erase(index) != 0) {
      if (!is_live && targets_ahead.empty()) piece.seams.push_back(index);
      is_live = true;
    }
    if (!is_live) continue;

    const Instruction instruction = module.code[index];
    const Operation operation = instruction.info().operation;
    if (operation == Operation::StoreSlot) written.insert(instruction.operand);
    piece.reads_arguments |= uses_slot(operation) && !written.contains(instruction.operand);
    piece.halts |= operation == Operation::Halt;
    if (instruction.info().form == OperandForm::Jump && instruction.operand >= 0) {
      targets_ahead.insert(jump_target(module, index));
    }
    is_live = falls_through(operation);
  }
  return pieces;
}

// The compiler writes `return;` as a load of unit and RETURN, and leaves the load out otherwise.
bool ends_with_return_statement(const Module& module, const Piece& piece) {
  if (piece.end - piece.start < 2) return false;
  const Instruction value = module.code[piece.end - 2];
  const auto constant = static_cast<size_t>(value.operand);
  return module.code[piece.end - 1].info().operation == Operation::Return &&
         value.info().operation == Operation::LoadConstant && constant < module.constants.size() &&
         module.constants[constant].kind == Kind::Unit;
}

// Whether `piece` may be dead code at the end of a `main` that has returned in `before`.
bool may_continue(const Module& module, const Piece& before, const Piece& piece) {
  if (before.is_declared || before.reads_arguments ||
      module.code[piece.start].opcode == kLocalSpaceOpcode) {
    return false;
  }
  return piece.end - piece.start == 1 || piece.reads_arguments ||
         ends_with_return_statement(module, before);
}

std::set<uint32_t> possible_entries(const Module& module, const std::vector<uint32_t>& frames) {
  const std::vector<Piece> pieces = cut_into_pieces(module, frames);
  const bool any_halts =
      std::any_of(pieces.begin(), pieces.end(), [](const Piece& piece) { return piece.halts; });
  std::set<uint32_t> starts;
  std::set<uint32_t> seams;
  for (size_t index = 0; index < pieces.size(); ++index) {
    const Piece& piece = pieces[index];
    if (piece.is_declared) {
      if (piece.halts) seams.insert(piece.seams.begin(), piece.seams.end());
      continue;
    }
    if (any_halts && !piece.halts) continue;
    starts.insert(piece.start);
    if (piece.reads_arguments) starts.insert(piece.seams.begin(), piece.seams.end());
    for (size_t first = index; first > 0 && !starts.contains(pieces[first - 1].start) &&
                               may_continue(module, pieces[first - 1], pieces[first]);
         --first) {
      starts.insert(pieces[first - 1].start);
    }
  }
  // `main` may lie right after a function that runs off its end.
  return starts.empty() ? seams : starts;
}

// LOCAL_SPACE is only ever a function's first instruction in the compiler's output.
std::vector<uint32_t> undeclared_frames(const Module& module) {
  std::vector<uint32_t> starts;
  bool follows_a_function = false;
  for (uint32_t index = 0; index < module.code.size(); ++index) {
    const Instruction instruction = module.code[index];
    if (instruction.opcode == kLocalSpaceOpcode && follows_a_function &&
        !find_function(module, index)) {
      starts.push_back(index);
    }
    if (!falls_through(instruction.info().operation)) follows_a_function = true;
  }
  return starts;
}

uint32_t only_entry(const Module& module, const std::vector<uint32_t>& frames,
                    const SourceMap& map) {
  constexpr size_t kMostShown = 4;
  const std::set<uint32_t> starts = possible_entries(module, frames);
  if (starts.size() == 1) return *starts.begin();
  support::Diagnostics diagnostics;
  diagnostics.error(map.file(),
                    starts.empty()
                        ? "there is no label 'main', and no code that could be the entry"
                        : "there is no label 'main', and more than one entry fits the code");
  size_t shown = 0;
  for (const uint32_t start : starts) {
    if (shown++ < kMostShown) diagnostics.note(map.instruction(start), "'main' could start here");
  }
  throw diagnostics.as_error();
}

// In the compiler's output a function's number is its start. Elsewhere a label gives the start.
void declare_entry(Module& module, uint32_t start) {
  const std::string name(kEntryName);
  if (is_bare(module)) return module.functions.push_back({name, start});
  const auto is_before = [&](const Label& label) { return label.position <= start; };
  module.labels.insert(std::partition_point(module.labels.begin(), module.labels.end(), is_before),
                       {name, start});
  module.functions.push_back({name, unused_function_numbers(module, 1).front()});
}

}  // namespace

void infer_function_starts(Module& module, const SourceMap& map) {
  const std::vector<uint32_t> frames =
      is_bare(module) ? undeclared_frames(module) : std::vector<uint32_t>();
  std::optional<uint32_t> entry;
  if (!find_entry(module)) {
    entry = only_entry(module, frames, map);
    declare_entry(module, *entry);
  }
  for (const uint32_t start : frames) {
    if (start != entry) module.functions.push_back({fmt::format("uncalled_{}", start), start});
  }
  place_functions(module);
}

}  // namespace aot::atlas
