// Where control can go from each instruction.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "aot/svm/program.hpp"
#include "codegen/graph/digraph.hpp"

namespace aot::svm {

using codegen::graph::Node;

// The graph of the fast path, with a node for each instruction and those named below.
//
// A program that computes addresses may jump to any instruction. So that its loops keep their
// shape, the jump table leads only to the entries: the addresses where jumps are likely to land.
// Any other leads to the general path, which runs until it comes to an entry.
class Flow {
 public:
  static constexpr Node kStart{0};
  static constexpr Node kEnd{1};
  static constexpr Node kJumpTable{2};    // Its rows are by address.
  static constexpr Node kReturnTable{3};  // Its rows are by call_number().
  static constexpr Node kGeneralPath{4};

  explicit Flow(const std::vector<Instruction>& code);

  const codegen::graph::Digraph& graph() const { return graph_; }
  Node node_at(uint64_t address) const;
  // None for the nodes above.
  static std::optional<uint32_t> address_of(Node node);
  // The last is also for any greater number.
  std::vector<Node> rows_of(Node table) const;

  bool has_general_path() const { return has_general_path_; }
  bool is_entry(uint32_t address) const { return is_entry_[address]; }
  // What %addr probably holds at a GOTO, GZ or GNZ.
  std::optional<uint64_t> likely_target(uint32_t address) const { return likely_targets_[address]; }
  // Counts the CALLs in the order of the code.
  uint32_t call_number(uint32_t address) const;

 private:
  static constexpr uint32_t kFirstInstruction = 5;

  std::vector<Node> successors(Node node) const;
  std::vector<Node> instruction_successors(uint32_t address) const;
  codegen::graph::Digraph build_graph() const;

  const std::vector<Instruction>& code_;
  bool has_general_path_;
  std::vector<bool> is_entry_;
  std::vector<std::optional<uint64_t>> likely_targets_;
  std::vector<uint32_t> calls_;  // Ascending.
  codegen::graph::Digraph graph_;
};

}  // namespace aot::svm
