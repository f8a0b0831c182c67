// The flow is solved twice. The first solution shows which kinds each whole number meets, and which
// cells are written before they are read. The second starts from that knowledge.
#include "aot/atlas/inference/inference.hpp"

#include "aot/atlas/inference/flow_constraints.hpp"
#include "aot/atlas/inference/initialisation/initialisation.hpp"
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

// Changes the kinds of the graph's whole-number constants.
Flow infer_refined_flow(ValueGraph& graph) {
  InitialisedFields initialised;
  {
    const Flow first_flow = infer_flow(graph);  // Freed before the second is built.
    settle_whole_numbers(graph, first_flow);
    initialised = find_initialised_fields(graph, first_flow);
  }
  return infer_flow(graph, initialised);
}

}  // namespace

Inference::Inference(const Program& source)
    : program_(simplified(source)),
      graph_(program_),
      flow_(infer_refined_flow(graph_)),
      observations_(find_observations(graph_, flow_)) {}

bool Inference::holds_mutable_string(ValueId value) const {
  return flow_.kinds(value).contains(Kind::String) &&
         !flow_.kinds(flow_.content_of(value, Kind::String)).empty();
}

}  // namespace aot::atlas
