// The solver. Kinds flow forwards along edges, as sets, and each value's set grows only a few
// times. Shapes are unified along the same edges, as in Steensgaard's points-to analysis, but only
// when a kind that has a shape really flows. Together that is near linear.
#include "aot/atlas/inference/flow.hpp"

#include <utility>

namespace aot::atlas {

IdVector<ValueId, std::vector<ValueId>> Flow::sources(KindSet kinds) const {
  IdVector<ValueId, std::vector<ValueId>> sources(values_.size());
  for (const ValueId value : values()) {
    for (const FlowEdge& edge : values_[value].edges) {
      if (edge.filter.has_any(kinds & values_[value].kinds)) sources[edge.to].push_back(value);
    }
  }
  return sources;
}

void Flow::add_kinds(ValueId value, KindSet kinds) {
  if (kinds.within(values_[value].kinds)) return;
  values_[value].kinds |= kinds;
  schedule(value);
}

void Flow::schedule(ValueId value) {
  if (!std::exchange(values_[value].is_pending, true)) pending_values_.push_back(value);
}

void Flow::add_edge(ValueId from, ValueId to, KindSet filter) {
  values_[from].edges.push_back({to, filter});
  if (!kinds(from).empty()) pending_edges_.emplace_back(from, FlowEdge{to, filter});
}

void Flow::add_follower(ValueId from, ValueId to) {
  add_edge(from, to, KindSet::all() - Kind::Reference);
  values_[from].followers.push_back(to);
  if (kinds(from).contains(Kind::Reference)) schedule(from);
}

ValueId Flow::make_chain_end(ValueId value) {
  if (!values_[value].chain_end) {
    const ValueId end = values_.add({});
    values_[value].chain_end = end;
    add_follower(value, end);
  }
  return values_[value].chain_end;
}

ShapeId Flow::add_shape() {
  classes_.add();
  return shapes_.add({});
}

void Flow::give_shape(ValueId value, Kind kind, ShapeId shape) {
  ShapeId& own = values_[value].shapes[facet(kind)];
  if (own) {
    unify(own, shape);
  } else {
    own = shape;
  }
}

ShapeId Flow::make_shape_of(ValueId value, Kind kind) {
  ShapeId& own = values_[value].shapes[facet(kind)];
  if (!own) own = add_shape();
  return find(own);
}

ShapeId Flow::make_member(ShapeId record, uint64_t key) {
  record = find(record);
  if (!shapes_[record].members.contains(key)) {
    const ShapeId cell = add_shape();
    make_content(cell);
    shapes_[record].members[key] = cell;
  }
  return member(record, key);
}

ValueId Flow::make_content(ShapeId cell) {
  ValueId& content = shapes_[find(cell)].content;
  if (!content) content = values_.add({});
  return content;
}

void Flow::unify(ShapeId first, ShapeId second) {
  if (find(first) == find(second)) return;
  std::vector<std::pair<ShapeId, ShapeId>> pairs{{first, second}};
  while (!pairs.empty()) {
    ShapeId kept = find(pairs.back().first);
    ShapeId absorbed = find(pairs.back().second);
    pairs.pop_back();
    if (kept == absorbed) continue;
    if (shapes_[kept].members.size() < shapes_[absorbed].members.size()) std::swap(kept, absorbed);
    classes_.merge_into(kept, absorbed);

    const Shape gone = std::exchange(shapes_[absorbed], {});
    Shape& merged = shapes_[kept];
    for (const auto& [key, cell] : gone.members) {
      const auto [own, is_new] = merged.members.try_emplace(key, cell);
      if (!is_new) pairs.emplace_back(own->second, cell);
    }
    if (!merged.content) {
      merged.content = gone.content;
    } else if (gone.content) {
      add_edge(merged.content, gone.content);
      add_edge(gone.content, merged.content);
    }
  }
}

void Flow::propagate(ValueId from, FlowEdge edge) {
  const KindSet flowing = kinds(from) & edge.filter;
  const KindSet shaped = flowing & kShapedKinds;
  for (const Kind kind : shaped) give_shape(edge.to, kind, shape_of(from, kind));
  add_kinds(edge.to, flowing);
}

void Flow::solve() {
  while (!pending_values_.empty() || !pending_edges_.empty()) {
    if (!pending_edges_.empty()) {
      const auto [from, edge] = pending_edges_.back();
      pending_edges_.pop_back();
      propagate(from, edge);
      continue;
    }
    const ValueId value = pending_values_.back();
    pending_values_.pop_back();
    values_[value].is_pending = false;
    for (const FlowEdge& edge : values_[value].edges) pending_edges_.emplace_back(value, edge);
    if (!kinds(value).contains(Kind::Reference)) continue;
    for (const ValueId follower : std::exchange(values_[value].followers, {})) {
      add_edge(make_chain_end(make_content(shape_of(value, Kind::Reference))), follower);
    }
  }
}

}  // namespace aot::atlas
