#include "aot/svm/translation/flow.hpp"

#include <algorithm>

namespace aot::svm {
namespace {

using Code = std::vector<Instruction>;

bool is_goto(const Instruction& instruction) {
  return instruction.opcode >= Opcode::Goto && instruction.opcode <= Opcode::GotoIfNotZero;
}

bool is_direct_jump(const Instruction& instruction) {
  return instruction.opcode >= Opcode::Jump && instruction.opcode <= Opcode::JumpIfNotZero;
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
  return std::ranges::any_of(code, is_goto) && std::ranges::any_of(code, pops_address);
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
    if (encoding_of(instruction.opcode).layout == Layout::Address) targets.add(instruction.number);
  }
  for (size_t index = 0; index < code.size(); ++index) {
    if (never_goes_on(code[index].opcode) && !targets.members()[index + 1]) entries.add(index + 1);
  }
}

// So that no loop nest runs in the spare copy for long. An inner loop is not made an entry, since
// that would be a second way into the loops around it.
void add_outermost_loops(const Code& code, AddressSet& entries) {
  uint64_t header = code.size();
  for (size_t index = code.size(); index-- > 0;) {
    if (is_direct_jump(code[index]) && code[index].number <= index) {
      header = std::min(header, code[index].number);
    }
    if (header == index) entries.add(index);
  }
}

std::vector<bool> find_entries(const Code& code, bool has_spare_copy) {
  AddressSet entries(code);
  for (const Instruction& instruction : code) {
    if (sets_address(instruction, Opcode::Move)) entries.add(from_big_endian(instruction.data));
  }
  if (has_spare_copy) {
    add_named_addresses(code, entries);
    add_isolated_code(code, entries);
    add_outermost_loops(code, entries);
  } else {
    entries.add(0);
  }
  return entries.members();
}

// The constant that was last put in %addr, in the order of the code.
std::vector<std::optional<uint64_t>> guess_addresses(const Code& code) {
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
      has_spare_copy_(computes_addresses(code)),
      is_entry_(find_entries(code, has_spare_copy_)),
      likely_addresses_(guess_addresses(code)),
      calls_(find_calls(code)),
      graph_(build_graph()) {}

std::optional<uint32_t> Flow::instruction_at(Node node) const {
  if (node.index() < kFirstInstruction) return std::nullopt;
  return (node.index() - kFirstInstruction) % code_.size();
}

Node Flow::target(Node from, uint64_t address) const {
  return is_spare(from) ? spare_node(address) : main_node(address);
}

std::optional<uint64_t> Flow::likely_address(Node node) const {
  const std::optional<uint32_t> index = instruction_at(node);
  return index && !is_spare(node) ? likely_addresses_[*index] : std::nullopt;
}

uint32_t Flow::call_number(uint32_t instruction) const {
  return std::ranges::lower_bound(calls_, instruction) - calls_.begin();
}

Node Flow::main_node(uint64_t address) const {
  return address < code_.size() ? Node(kFirstInstruction + address) : kEnd;
}

// Without a spare copy, no program can have an address that is not an entry.
Node Flow::spare_node(uint64_t address) const {
  if (address >= code_.size() || is_entry_[address]) return main_node(address);
  return has_spare_copy_ ? Node(kFirstInstruction + code_.size() + address) : kEnd;
}

std::vector<Node> Flow::successors(Node node) const {
  if (const auto index = instruction_at(node)) return instruction_successors(node, *index);
  std::vector<Node> targets;
  if (node == kStart) targets.push_back(main_node(0));
  if (node == kJumpTable) {
    for (size_t address = 0; address < code_.size(); ++address) {
      targets.push_back(spare_node(address));
    }
    while (!targets.empty() && targets.back() == kEnd) targets.pop_back();
    targets.push_back(kEnd);
  }
  if (node == kReturnTable) {
    for (const uint32_t call : calls_) targets.push_back(main_node(call + 1));
    if (targets.empty()) targets.push_back(kEnd);
  }
  return targets;
}

std::vector<Node> Flow::instruction_successors(Node node, uint32_t index) const {
  const Instruction& instruction = code_[index];
  std::vector<Node> targets;
  if (encoding_of(instruction.opcode).layout == Layout::Address) {
    targets.push_back(target(node, instruction.number));
  }
  if (is_goto(instruction)) {
    targets.push_back(kJumpTable);
    if (const auto address = likely_address(node)) targets.push_back(target(node, *address));
  }
  if (instruction.opcode == Opcode::Return) targets.push_back(kReturnTable);
  if (!never_goes_on(instruction.opcode) && instruction.opcode != Opcode::Call) {
    targets.push_back(target(node, index + 1));
  }
  return targets;
}

codegen::graph::Digraph Flow::build_graph() const {
  const size_t node_count = kFirstInstruction + code_.size() * (has_spare_copy_ ? 2 : 1);
  std::vector<codegen::graph::Arc> arcs;
  for (const Node node : codegen::IdRange<Node>(node_count)) {
    for (const Node successor : successors(node)) arcs.push_back({node, successor});
  }
  return {node_count, arcs};
}

}  // namespace aot::svm
