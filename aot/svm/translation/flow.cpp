// Entries and likely targets are guesses from the text of the program. Only in one that computes no
// address must the entries be complete; otherwise a wrong guess costs speed and nothing else.

#include "aot/svm/translation/flow.hpp"

#include <algorithm>
#include <string_view>

namespace aot::svm {
namespace {

using Code = std::vector<Instruction>;

bool names_its_target(const Instruction& instruction) {
  return encoding_of(instruction.opcode).layout == Layout::Address;
}

bool never_goes_on(Opcode opcode) {
  using enum Opcode;
  return opcode == Halt || opcode == Jump || opcode == Goto || opcode == Return;
}

bool sets_address(const Instruction& instruction, Opcode how) {
  return instruction.opcode == how && instruction.register_number == kAddressRegister;
}

// Otherwise %addr only ever holds zero or the value of a MOV.
bool computes_addresses(const Code& code) {
  const auto pops_address = [](const Instruction& each) { return sets_address(each, Opcode::Pop); };
  return std::ranges::any_of(code, is_goto, &Instruction::opcode) &&
         std::ranges::any_of(code, pops_address);
}

// By address, with one more place that stands for all those past the end.
class AddressSet {
 public:
  explicit AddressSet(const Code& code) : members_(code.size() + 1) {}

  void add(uint64_t address) { members_[std::min(address, members_.size() - 1)] = true; }
  const std::vector<bool>& members() const { return members_; }

 private:
  std::vector<bool> members_;
};

// Labels are of type usize, and PC pushes the next address.
void add_named_addresses(const Code& code, AddressSet& entries) {
  constexpr size_t kSize = size_of(Type::Usize);
  for (size_t index = 0; index < code.size(); ++index) {
    if (code[index].opcode == Opcode::ProgramCounter) entries.add(index + 1);
    if (code[index].type != Type::Usize) continue;
    for (std::string_view data = code[index].data; !data.empty(); data.remove_prefix(kSize)) {
      entries.add(from_big_endian(data.substr(0, kSize)));
    }
  }
}

// Such as the rows of a jump table, which only a computed jump can reach.
void add_isolated_code(const Code& code, AddressSet& entries) {
  AddressSet targets(code);
  for (const Instruction& instruction : code) {
    if (names_its_target(instruction)) targets.add(instruction.number);
  }
  for (size_t index = 0; index < code.size(); ++index) {
    if (never_goes_on(code[index].opcode) && !targets.members()[index + 1]) entries.add(index + 1);
  }
}

// So that no loop nest runs on the general path for long. An inner loop is not made an entry, since
// that would be a second way into the loops around it.
void add_outermost_loops(const Code& code, AddressSet& entries) {
  uint64_t header = code.size();
  for (size_t index = code.size(); index-- > 0;) {
    const Instruction& jump = code[index];
    if (names_its_target(jump) && jump.opcode != Opcode::Call && jump.number <= index) {
      header = std::min(header, jump.number);
    }
    if (header == index) entries.add(index);
  }
}

// So that only the fast path needs a return table.
void add_returns(const Code& code, AddressSet& entries) {
  for (size_t index = 0; index < code.size(); ++index) {
    if (code[index].opcode == Opcode::Return) entries.add(index);
  }
}

std::vector<bool> find_entries(const Code& code, bool has_general_path) {
  AddressSet entries(code);
  for (const Instruction& instruction : code) {
    if (sets_address(instruction, Opcode::Move)) entries.add(from_big_endian(instruction.data));
  }
  if (has_general_path) {
    add_named_addresses(code, entries);
    add_isolated_code(code, entries);
    add_outermost_loops(code, entries);
    add_returns(code, entries);
  } else {
    entries.add(0);
  }
  return entries.members();
}

// The constant that was last put in %addr, in the order of the code.
std::vector<std::optional<uint64_t>> guess_targets(const Code& code) {
  std::vector<std::optional<uint64_t>> guesses(code.size());
  for (size_t index = 0; index < code.size(); ++index) {
    const Instruction& instruction = code[index];
    const Instruction* previous = index > 0 ? &code[index - 1] : nullptr;
    if (sets_address(instruction, Opcode::Move)) {
      guesses[index] = from_big_endian(instruction.data);
    } else if (previous != nullptr && !sets_address(instruction, Opcode::Pop)) {
      guesses[index] = guesses[index - 1];
    } else if (previous != nullptr && previous->opcode == Opcode::Push) {
      guesses[index] = from_big_endian(previous->data);
    }
  }
  return guesses;
}

std::vector<uint32_t> find_calls(const Code& code) {
  std::vector<uint32_t> calls;
  for (uint32_t index = 0; index < code.size(); ++index) {
    if (code[index].opcode == Opcode::Call) calls.push_back(index);
  }
  return calls;
}

}  // namespace

Flow::Flow(const Code& code)
    : code_(code),
      has_general_path_(computes_addresses(code)),
      is_entry_(find_entries(code, has_general_path_)),
      likely_targets_(guess_targets(code)),
      calls_(find_calls(code)),
      graph_(build_graph()) {}

Node Flow::node_at(uint64_t address) const {
  return address < code_.size() ? Node(kFirstInstruction + address) : kEnd;
}

std::optional<uint32_t> Flow::address_of(Node node) {
  if (node.index() < kFirstInstruction) return std::nullopt;
  return node.index() - kFirstInstruction;
}

uint32_t Flow::call_number(uint32_t address) const {
  return std::ranges::lower_bound(calls_, address) - calls_.begin();
}

std::vector<Node> Flow::rows_of(Node table) const {
  std::vector<Node> rows;
  if (table == kReturnTable) {
    for (const uint32_t call : calls_) rows.push_back(node_at(call + 1));
    if (rows.empty()) rows.push_back(kEnd);
    return rows;
  }
  // Without a general path, %addr can hold nothing but an entry or an address past the end.
  const Node elsewhere = has_general_path_ ? kGeneralPath : kEnd;
  for (uint32_t address = 0; address < code_.size(); ++address) {
    rows.push_back(is_entry_[address] ? node_at(address) : elsewhere);
  }
  while (!rows.empty() && rows.back() == kEnd) rows.pop_back();
  rows.push_back(kEnd);
  return rows;
}

std::vector<Node> Flow::successors(Node node) const {
  if (const std::optional<uint32_t> address = address_of(node)) {
    return instruction_successors(*address);
  }
  if (node == kStart) return {node_at(0)};
  if (node == kGeneralPath) return {kJumpTable};
  if (node == kEnd) return {};
  std::vector<Node> targets = rows_of(node);
  std::ranges::sort(targets, {}, [](Node target) { return target.index(); });
  targets.erase(std::unique(targets.begin(), targets.end()), targets.end());
  return targets;
}

std::vector<Node> Flow::instruction_successors(uint32_t address) const {
  const Instruction& instruction = code_[address];
  std::vector<Node> targets;
  if (names_its_target(instruction)) targets.push_back(node_at(instruction.number));
  if (is_goto(instruction.opcode)) {
    targets.push_back(kJumpTable);
    if (const auto likely = likely_target(address)) targets.push_back(node_at(*likely));
  }
  if (instruction.opcode == Opcode::Return) targets.push_back(kReturnTable);
  if (!never_goes_on(instruction.opcode) && instruction.opcode != Opcode::Call) {
    targets.push_back(node_at(address + 1));
  }
  return targets;
}

codegen::graph::Digraph Flow::build_graph() const {
  const size_t node_count = kFirstInstruction + code_.size();
  std::vector<codegen::graph::Arc> arcs;
  for (const Node node : codegen::IdRange<Node>(node_count)) {
    for (const Node successor : successors(node)) arcs.push_back({node, successor});
  }
  return {node_count, arcs};
}

}  // namespace aot::svm
