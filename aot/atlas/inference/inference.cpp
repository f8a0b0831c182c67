// The flow is solved twice. The first solution shows which kinds each whole number meets; the
// second starts from the kinds that they are then given, and knows which cells never show unit.
#include "aot/atlas/inference/inference.hpp"

#include "aot/atlas/inference/initialisation.hpp"
#include "aot/atlas/inference/list_constants.hpp"
#include "aot/atlas/inference/slot_references.hpp"
#include "aot/atlas/inference/whole_numbers.hpp"

namespace aot::atlas {
namespace {

Program simplified(const Program& source) {
  Program program = expand_list_constants(source);
  dissolve_slot_references(program);
  return program;
}

Flow settled_flow(ValueGraph& graph) {
  settle_whole_numbers(graph, infer_flow(graph));
  return infer_flow(graph, find_initialised_fields(graph));
}

}  // namespace

Inference::Inference(const Program& source)
    : program_(simplified(source)),
      graph_(program_),
      flow_(settled_flow(graph_)),
      observations_(find_observations(graph_, flow_)) {}

bool Inference::holds_mutable_string(ValueId value) const {
  return flow_.kinds(value).contains(Kind::String) &&
         !flow_.kinds(flow_.content_of(value, Kind::String)).empty();
}

}  // namespace aot::atlas
