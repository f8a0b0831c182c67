#pragma once

#include "codegen/graph/id.hpp"

namespace codegen::graph {

// Union-find with path halving. The caller picks which root survives a merge.
template <typename Key>
class DisjointSets {
 public:
  explicit DisjointSets(size_t size = 0) {
    while (parents_.size() < size) add();
  }

  Key add() { return parents_.add(Key(parents_.size())); }

  Key find(Key key) const {
    while (parents_[key] != key) key = parents_[key] = parents_[parents_[key]];
    return key;
  }

  void merge_into(Key survivor, Key absorbed) { parents_[find(absorbed)] = find(survivor); }

 private:
  mutable IdVector<Key, Key> parents_;
};

}  // namespace codegen::graph
