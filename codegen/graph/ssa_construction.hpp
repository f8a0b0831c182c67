#pragma once

#include <cstdint>
#include <map>
#include <span>
#include <unordered_map>
#include <utility>
#include <vector>

#include "codegen/graph/reaching_definitions.hpp"

namespace codegen::graph {

// Builds pruned SSA form for any representation of code. Report each block's reads and writes in
// order, a block at a time, and then call resolve with a client that has these members:
//
//   void replace(Value read, Value definition);
//   Value undefined(Value read);                // What an unwritten variable holds.
//   Value add_merge(Node block, Value read);
//   void add_input(Node block, size_t predecessor, Value input);  // To its latest merge.
template <typename Value>
class SsaConstruction {
 public:
  // Node 0 has no predecessors and reaches every node.
  SsaConstruction(const Digraph& graph, const DominatorTree& dominators)
      : graph_(graph), reaching_(graph, dominators), last_write_(graph.size()) {}

  void write(Node block, uint32_t variable, Value value) {
    std::vector<Access>& writes = variables_[variable].last_writes;
    if (!writes.empty() && writes.back().block == block) writes.pop_back();
    writes.push_back({block, value});
  }

  // `read` stands for the variable's value until it is replaced.
  void read(Node block, uint32_t variable, Value read) {
    Accesses& accesses = variables_[variable];
    if (!accesses.last_writes.empty() && accesses.last_writes.back().block == block) {
      local_reads_.emplace_back(read, accesses.last_writes.back().value);
    } else {
      accesses.reads_on_entry.push_back({block, read});
    }
  }

  template <typename Client>
  void resolve(Client& client) {
    for (const auto& [read, definition] : local_reads_) client.replace(read, definition);
    for (const auto& [variable, accesses] : variables_) {
      if (!accesses.reads_on_entry.empty()) resolve(accesses, client);
    }
  }

 private:
  struct Access {
    Node block;
    Value value;
  };
  struct Accesses {
    std::vector<Access> last_writes;
    std::vector<Access> reads_on_entry;
  };

  template <typename Client>
  void resolve(const Accesses& accesses, Client& client) {
    std::vector<Node> writers;
    for (const Access& write : accesses.last_writes) {
      writers.push_back(write.block);
      last_write_[write.block] = write.value;
    }
    std::vector<Node> readers;
    for (const Access& read : accesses.reads_on_entry) readers.push_back(read.block);
    reaching_.select_variable(writers, readers);

    const Value any_read = accesses.reads_on_entry.front().value;
    std::unordered_map<Node, Value> merges;
    std::vector<Node> unfilled;
    const auto value_from = [&](ReachingDefinitions::Source source) {
      if (!source.block) return client.undefined(any_read);
      if (!source.is_merge) return last_write_[source.block];
      const auto [merge, is_new] = merges.try_emplace(source.block);
      if (is_new) {
        merge->second = client.add_merge(source.block, any_read);
        unfilled.push_back(source.block);
      }
      return merge->second;
    };

    for (const Access& read : accesses.reads_on_entry) {
      client.replace(read.value, value_from(reaching_.at_entry(read.block)));
    }
    while (!unfilled.empty()) {
      const Node join = unfilled.back();
      unfilled.pop_back();
      const std::span<const Node> predecessors = graph_.predecessors(join);
      for (size_t arc = 0; arc < predecessors.size(); ++arc) {
        client.add_input(join, arc, value_from(reaching_.at_exit(predecessors[arc])));
      }
    }
  }

  const Digraph& graph_;
  ReachingDefinitions reaching_;
  IdVector<Node, Value> last_write_;  // Of the variable being resolved.
  std::map<uint32_t, Accesses> variables_;
  std::vector<std::pair<Value, Value>> local_reads_;
};

}  // namespace codegen::graph
