// A function's summary is the union of its statements'. Callees are summarised first, and functions
// that call each other share one summary.
#include "aot/atlas/inference/initialisation/cell_accesses.hpp"

#include <algorithm>

namespace aot::atlas {
namespace {

using codegen::graph::Node;

constexpr Builtin kReadersOfContents[] = {Builtin::Print,  Builtin::Println, Builtin::Panic,
                                          Builtin::Memcpy, Builtin::Slice,   Builtin::FromChars};

}  // namespace

CellAccesses::CellAccesses(const ValueGraph& graph, const Flow& flow)
    : flow_(flow), bits_(flow.shape_count()), functions_(graph.functions.size()) {
  size_t cell_count = 0;
  for (const ShapeId shape : flow.shapes()) {
    if (flow.find(shape) == shape && flow[shape].content) bits_[shape] = cell_count++ % kBitCount;
  }
  summarise_functions(graph);
}

void CellAccesses::summarise_functions(const ValueGraph& graph) {
  std::vector<codegen::graph::Arc> calls;
  for (size_t caller = 0; caller < graph.functions.size(); ++caller) {
    graph.functions[caller].for_each_statement([&](const Statement& statement) {
      functions_[caller] |= summary_of(statement);
      if (statement.performs(Operation::Call)) {
        calls.push_back({Node(caller), Node(statement.operand)});
      }
    });
  }

  const codegen::graph::Digraph call_graph(functions_.size(), calls);
  const codegen::graph::StronglyConnectedComponents groups(call_graph);
  std::vector<Summary> by_group(functions_.size());
  for (const Node function : groups.order) {
    Summary& summary = by_group[groups.component[function]];
    summary |= functions_[function.index()];
    for (const Node callee : call_graph.successors(function)) {
      summary |= by_group[groups.component[callee]];
    }
  }
  for (const Node function : groups.order) {
    functions_[function.index()] = by_group[groups.component[function]];
  }
}

ShapeId CellAccesses::shape_accessed_by(const Statement& statement) const {
  const std::vector<ValueId>& in = statement.inputs;
  if (statement.accesses_field()) {
    return flow_.member(flow_.shape_of(in[0], Kind::Struct), statement.operand);
  }
  if (statement.accesses_element()) return flow_.shape_of(in[kContainerInput], Kind::Array);
  const bool is_indirect = statement.action == Action::Follow ||
                           statement.performs(Operation::LoadIndirect) ||
                           statement.performs(Operation::StoreIndirect);
  if (!is_indirect || !flow_.kinds(in[0]).contains(Kind::Reference)) return {};
  return flow_.shape_of(in[0], Kind::Reference);
}

// Chains of references and the builtins that look inside objects are not traced.
bool CellAccesses::may_read_any_cell(const Statement& statement) const {
  if (statement.action == Action::Follow) {
    const ShapeId first_link = shape_accessed_by(statement);
    return first_link && flow_.kinds(flow_[first_link].content).contains(Kind::Reference);
  }
  const auto is_called = [&](Builtin builtin) { return statement.calls(builtin); };
  return std::ranges::any_of(kReadersOfContents, is_called) &&
         flow_.kinds(statement.inputs[0]).has_any(kHeapKinds - Kind::String);
}

CellAccesses::Summary CellAccesses::summary_of(const Statement& statement) const {
  if (statement.performs(Operation::Call)) return functions_[statement.operand];
  Summary summary;
  if (statement.performs(Operation::CallIndirect)) {
    summary.reads.set();
    summary.writes.set();
  } else if (may_read_any_cell(statement)) {
    summary.reads.set();
  } else if (const ShapeId cell = shape_accessed_by(statement);
             cell && !statement.takes_cell_address()) {
    (statement.stores_cell() ? summary.writes : summary.reads).set(bits_[cell]);
  }
  return summary;
}

}  // namespace aot::atlas
