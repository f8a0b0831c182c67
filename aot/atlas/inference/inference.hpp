#pragma once

#include "aot/atlas/inference/flow.hpp"
#include "aot/atlas/inference/observations.hpp"

namespace aot::atlas {

// Everything that translation needs to know about a whole program.
class Inference {
 public:
  // The source's field counts are all known.
  explicit Inference(const Program& source);
  Inference(const Inference&) = delete;
  Inference& operator=(const Inference&) = delete;

  // The source, without its list constants and most of its references to slots.
  const Program& program() const { return program_; }
  const ValueGraph& graph() const { return graph_; }
  const Flow& flow() const { return flow_; }

  // Whether the value must carry its scalar kind at run time. If not, any of its scalar kinds other
  // than unit may stand for all of them.
  bool needs_tag(ValueId value) const {
    return observations_[value].tells_apart(flow_.kinds(value) & kScalarKinds);
  }
  // Whether something may store a char into a string that this value holds.
  bool holds_mutable_string(ValueId value) const;

 private:
  Program program_;
  ValueGraph graph_;
  Flow flow_;
  IdVector<ValueId, Observation> observations_;
};

}  // namespace aot::atlas
