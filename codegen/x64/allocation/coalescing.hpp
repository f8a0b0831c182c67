#pragma once

#include "codegen/x64/allocation/liveness.hpp"
#include "codegen/x64/allocation/piece.hpp"

namespace codegen::x64 {

struct Webs {
  IdVector<VirtualRegister, Web> web_of;  // None for a value that is never live.
  IdVector<Web, Piece> pieces;            // Each web, still in one piece.
};

Webs coalesce(const MachineFunction& function, const Numbering& numbering,
              const Liveness& liveness);

}  // namespace codegen::x64
