// Statements seed the readings, which then flow backwards along the edges that scalars take.
#include "aot/atlas/inference/observations.hpp"

#include <unordered_set>
#include <utility>
#include <vector>

namespace aot::atlas {
namespace {

struct ReadingRule {
  Reading reading;
  KindSet singled_out;  // Given the same bits, the reading treats all other kinds alike.
};

constexpr ReadingRule kReadingRules[] = {
    {kAsInteger, kOpaqueKinds},
    {kAsFloat32, kOpaqueKinds | kWholeKinds | Kind::Float64},
    {kAsFloat64, kOpaqueKinds | kWholeKinds | Kind::Float32},
    {kAsObject, kScalarKinds},
    {kCastToInteger, kOpaqueKinds | kFloatTypes},
    {kCastToFloat, kScalarKinds - Kind::Unit},
    {kAsText, kScalarKinds},
};

uint8_t reading_at(Kind type) {
  if (type == Kind::Float32) return kAsFloat32;
  if (type == Kind::Float64) return kAsFloat64;
  return type == Kind::ExternPtr ? kAsObject : kAsInteger;
}

uint8_t reading_of_cast(Kind target) {
  if (target == Kind::String) return kAsText;
  // Floats and bools trap, so a whole number must not become a float.
  if (target == Kind::Char) return kAsText | kAsInteger;
  if (kFloatTypes.contains(target)) return kCastToFloat;
  // An integer wraps where a float saturates.
  const bool is_narrow = !KindSet{Kind::Int64, Kind::UInt64, Kind::Bool}.contains(target);
  return kCastToInteger | (is_narrow ? kAsInteger : 0);
}

class ObservationFinder {
 public:
  explicit ObservationFinder(const Flow& flow)
      : flow_(flow), sources_(flow.sources(kScalarKinds)), observations_(sources_.size()) {}

  void seed(const Statement& statement) {
    if (statement.inputs.empty()) return;
    const ValueId input = statement.inputs[0];
    uint8_t& readings = observations_[input].readings;
    if (statement.action == Action::Read) {
      readings |= reading_at(statement.type);
    } else if (statement.action == Action::Expect || statement.performs(Operation::LoadIndirect)) {
      readings |= kAsObject;
    } else if (statement.performs(Operation::Cast)) {
      readings |= reading_of_cast(statement.type);
    } else if (statement.calls(Builtin::FromChars) && !flow_.kinds(input).empty()) {
      observations_[flow_.content_of(input, Kind::Array)].readings |= kAsInteger;
    } else if (statement.calls(Builtin::Print) || statement.calls(Builtin::Println) ||
               statement.calls(Builtin::Panic)) {
      print_with_contents(input);
    }
  }

  IdVector<ValueId, Observation> propagate() {
    std::vector<ValueId> pending;
    for (const ValueId value : flow_.values()) {
      observations_[value].companions = flow_.kinds(value);
      pending.push_back(value);
    }
    while (!pending.empty()) {
      const ValueId value = pending.back();
      pending.pop_back();
      for (const ValueId source : sources_[value]) {
        const Observation before = observations_[source];
        observations_[source].readings |= observations_[value].readings;
        observations_[source].companions |= observations_[value].companions;
        if (observations_[source] != before) pending.push_back(source);
      }
    }
    return std::move(observations_);
  }

 private:
  void print_with_contents(ValueId printed) {
    for (std::vector pending{printed}; !pending.empty();) {
      const ValueId value = pending.back();
      pending.pop_back();
      observations_[value].readings |= kAsText;
      for (const Kind kind : flow_.kinds(value) & (kHeapKinds - Kind::String)) {
        const ShapeId shape = flow_.shape_of(value, kind);
        if (!printed_shapes_.insert(shape).second) continue;
        if (flow_[shape].content) pending.push_back(flow_[shape].content);
        for (const auto& [field, cell] : flow_[shape].members) {
          pending.push_back(flow_[cell].content);
        }
      }
    }
  }

  const Flow& flow_;
  IdVector<ValueId, std::vector<ValueId>> sources_;
  IdVector<ValueId, Observation> observations_;
  std::unordered_set<ShapeId> printed_shapes_;
};

}  // namespace

bool Observation::tells_apart(KindSet kinds) const {
  for (const auto& [reading, singled_out] : kReadingRules) {
    if ((readings & reading) == 0) continue;
    // Unit's bits are zero, and zero is the same number in every kind.
    const bool unit_is_zero = !singled_out.contains(Kind::Unit) && !kinds.has_any(kOpaqueKinds);
    const KindSet distinct = unit_is_zero ? kinds - Kind::Unit : kinds;
    if (distinct.size() > 1 && distinct.has_any(singled_out)) return true;
  }
  return false;
}

IdVector<ValueId, Observation> find_observations(const ValueGraph& graph, const Flow& flow) {
  ObservationFinder finder(flow);
  graph.for_each_statement([&](const Statement& statement) { finder.seed(statement); });
  return finder.propagate();
}

}  // namespace aot::atlas
