// The allocator's steps. Values that are copied into one another are joined into webs, webs get
// registers piece by piece and slots for the rest, and the outcome is written into the function.
#include "codegen/x64/allocation/register_allocator.hpp"

#include <utility>

#include "codegen/x64/allocation/assignment.hpp"
#include "codegen/x64/allocation/coalescing.hpp"
#include "codegen/x64/allocation/liveness.hpp"
#include "codegen/x64/allocation/numbering.hpp"
#include "codegen/x64/allocation/rewriting.hpp"
#include "codegen/x64/allocation/spill_slots.hpp"

namespace codegen::x64 {

void allocate_registers(MachineFunction& function) {
  const Numbering numbering(function);
  const Liveness liveness = compute_liveness(function, numbering);
  Webs webs = coalesce(function, numbering, liveness);
  const Assignment assignment =
      assign_registers(function, numbering, liveness, std::move(webs.pieces));
  const SpillSlots slots = assign_spill_slots(function, liveness, webs.web_of, assignment);
  function.spill_size = slots.size;
  rewrite_function(function, numbering, liveness, assignment, slots);
}

}  // namespace codegen::x64
