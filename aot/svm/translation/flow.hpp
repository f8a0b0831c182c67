// Where control can go from each instruction.
#pragma once

#include <optional>
#include <vector>

#include "aot/svm/program.hpp"
#include "codegen/graph/digraph.hpp"

namespace aot::svm {

using codegen::graph::Node;

// A graph with a node for each instruction, and a second one in the spare copy of the code.
//
// A program that computes addresses may jump to any instruction. So that its loops keep their
// shape, the main copy can be entered only where jumps are likely to land. Any other address leads
// into the spare copy, which runs until it comes to such an entry.
class Flow {
 public:
  static constexpr Node kStart{0};
  static constexpr Node kEnd{1};
  static constexpr Node kJumpTable{2};  // Its successors are by address; the last is for the rest.
  static constexpr Node kReturnTable{3};  // Its successors are by call_number().

  explicit Flow(const std::vector<Instruction>& code);

  const codegen::graph::Digraph& graph() const { return graph_; }

  // None for the nodes above.
  std::optional<uint32_t> instruction_at(Node node) const;
  bool is_spare(Node node) const { return node.index() >= kFirstInstruction + code_.size(); }
  // Where control goes from an instruction's node to reach an address.
  Node target(Node from, uint64_t address) const;
  // What %addr probably holds at a GOTO, GZ or GNZ.
  std::optional<uint64_t> likely_address(Node node) const;
  uint32_t call_number(uint32_t instruction) const;

 private:
  static constexpr uint32_t kFirstInstruction = 4;

  Node main_node(uint64_t address) const;
  Node spare_node(uint64_t address) const;
  std::vector<Node> successors(Node node) const;
  std::vector<Node> instruction_successors(Node node, uint32_t index) const;
  codegen::graph::Digraph build_graph() const;

  const std::vector<Instruction>& code_;
  bool has_spare_copy_;
  std::vector<bool> is_entry_;
  std::vector<std::optional<uint64_t>> likely_addresses_;
  std::vector<uint32_t> calls_;  // Ascending.
  codegen::graph::Digraph graph_;
};

}  // namespace aot::svm
