// Which kinds each value of the whole program can have, and which objects must share a layout.
#pragma once

#include <array>
#include <map>
#include <utility>
#include <vector>

#include "aot/atlas/inference/value_graph.hpp"
#include "aot/atlas/kinds.hpp"
#include "codegen/graph/disjoint_sets.hpp"

namespace aot::atlas {

// A class of things that can meet at one access. It is either
//   a cell: the elements of some arrays, the chars stored into some strings, a field, a slot, or
//     all that some references point to; or
//   a record: some structs, with a cell for each field, or some functions, with a cell for each
//     parameter and result.
using ShapeId = Id<struct ShapeTag>;

struct Shape {
  ValueId content;                      // Of a cell: everything stored in it.
  std::map<uint64_t, ShapeId> members;  // Of a record.
};

// The member for a parameter or, at the position after the last, for the result.
constexpr uint64_t signature_member(uint32_t argument_count, uint32_t position) {
  return uint64_t{argument_count} << 32 | position;
}

inline constexpr KindSet kShapedKinds = kHeapKinds | Kind::Function;

// A value may be copied to `to`, if its kind is in `filter`.
struct FlowEdge {
  ValueId to;
  KindSet filter;
};

// infer_flow fills and solves one. Everything else only reads it.
class Flow {
 public:
  explicit Flow(size_t value_count) : values_(value_count) {}

  // Those of the graph, and then the contents of cells.
  codegen::IdRange<ValueId> values() const { return values_.ids(); }
  KindSet kinds(ValueId value) const { return values_[value].kinds; }
  // For each value, those that may be copied into it when they are of one of these kinds.
  IdVector<ValueId, std::vector<ValueId>> sources(KindSet kinds) const;

  // The representative of the shape that a value has when it is of this kind. It exists if the
  // value can have the kind or is accessed as if it had.
  ShapeId shape_of(ValueId value, Kind kind) const {
    return find(values_[value].shapes[facet(kind)]);
  }
  ShapeId find(ShapeId shape) const { return classes_.find(shape); }
  const Shape& operator[](ShapeId shape) const { return shapes_[find(shape)]; }
  ShapeId member(ShapeId record, uint64_t key) const {
    return find((*this)[record].members.at(key));
  }
  // Everything stored in the array, or in the cell that the reference points to, or in the string.
  ValueId content_of(ValueId value, Kind kind) const {
    return (*this)[shape_of(value, kind)].content;
  }
  // Not only representatives.
  codegen::IdRange<ShapeId> shapes() const { return shapes_.ids(); }
  size_t shape_count() const { return shapes_.size(); }

  void add_kinds(ValueId value, KindSet kinds);
  void add_edge(ValueId from, ValueId to, KindSet filter = KindSet::all());
  // `to` receives the end of each chain of references that starts at `from`.
  void add_follower(ValueId from, ValueId to);
  void give_shape(ValueId value, Kind kind, ShapeId shape);
  // These add what does not exist yet.
  ShapeId make_shape_of(ValueId value, Kind kind);
  ShapeId make_member(ShapeId record, uint64_t key);
  ValueId make_content(ShapeId cell);
  // Draws the consequences of all that has been added.
  void solve();

 private:
  struct Node {
    KindSet kinds;
    bool is_pending = false;
    std::array<ShapeId, kShapedKinds.size()> shapes;  // By facet.
    std::vector<FlowEdge> edges;
    std::vector<ValueId> followers;  // Those not yet linked to what this value may refer to.
    ValueId chain_end;  // Of a cell's content: the one follower that all its references share.
  };

  // The kind's place among kShapedKinds.
  static size_t facet(Kind kind) {
    return kind == Kind::Function ? kHeapKinds.size()
                                  : static_cast<size_t>(kind) - static_cast<size_t>(Kind::String);
  }

  ValueId make_chain_end(ValueId value);
  ShapeId add_shape();
  void schedule(ValueId value);
  void propagate(ValueId from, FlowEdge edge);
  void unify(ShapeId first, ShapeId second);

  IdVector<ValueId, Node> values_;
  IdVector<ShapeId, Shape> shapes_;
  codegen::graph::DisjointSets<ShapeId> classes_;
  std::vector<ValueId> pending_values_;
  std::vector<std::pair<ValueId, FlowEdge>> pending_edges_;
};

}  // namespace aot::atlas
