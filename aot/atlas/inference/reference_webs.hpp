#pragma once

#include "aot/atlas/inference/flow.hpp"
#include "aot/atlas/inference/uses.hpp"

namespace aot::atlas {

// Groups the values between which references are copied. That is finer than their shapes, which
// also bring together all references to one slot.
class ReferenceWebs {
 public:
  struct Web {
    // Its references all point to slots, and each use of one follows it.
    bool is_only_followed = true;
    bool is_stored_through = false;
    // A reference may outlive the call that it is passed to.
    bool escapes = false;
  };

  ReferenceWebs(const ValueGraph& graph, const Flow& flow, const Uses& uses);

  ValueId representative(ValueId value) const { return classes_.find(value); }
  const Web& operator[](ValueId value) const { return webs_[representative(value)]; }

 private:
  void inspect(const Statement& statement);
  void mark_escape(ValueId value);
  bool holds_reference(ValueId value) const { return flow_.kinds(value).contains(Kind::Reference); }

  const Flow& flow_;
  codegen::graph::DisjointSets<ValueId> classes_;
  IdVector<ValueId, Web> webs_;
};

}  // namespace aot::atlas
