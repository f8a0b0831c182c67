// Looks for cycles in the graph of what may keep what alive. A reference keeps alive the whole of
// whichever object its cell is in, so each cell has a second node that stands for those owners.
#include "aot/atlas/translation/object_cycles.hpp"

namespace aot::atlas {

IdVector<ShapeId, bool> find_shapes_in_cycles(const Flow& flow) {
  using codegen::graph::Node;
  const auto object = [](ShapeId shape) { return Node(shape.index()); };
  const auto owners = [&](ShapeId cell) { return Node(flow.shape_count() + cell.index()); };

  std::vector<codegen::graph::Arc> arcs;
  for (const ShapeId shape : flow.shapes()) {
    if (flow.find(shape) != shape) continue;
    for (const auto& [field, cell] : flow[shape].members) {
      arcs.push_back({object(shape), object(flow.find(cell))});
      arcs.push_back({owners(flow.find(cell)), object(shape)});
    }
    const ValueId content = flow[shape].content;
    if (!content) continue;
    arcs.push_back({owners(shape), object(shape)});
    for (const Kind kind : flow.kinds(content) & (kHeapKinds - Kind::String)) {
      const ShapeId held = flow.shape_of(content, kind);
      arcs.push_back({object(shape), kind == Kind::Reference ? owners(held) : object(held)});
    }
  }

  const codegen::graph::StronglyConnectedComponents components(
      codegen::graph::Digraph(2 * flow.shape_count(), arcs));
  IdVector<ShapeId, bool> in_cycle(flow.shape_count());
  for (const ShapeId shape : flow.shapes()) in_cycle[shape] = components.on_cycle[object(shape)];
  return in_cycle;
}

}  // namespace aot::atlas
