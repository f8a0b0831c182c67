#pragma once

#include <vector>

#include "codegen/x64/machine/machine_ir.hpp"

namespace codegen::x64 {

struct Move {
  Location to;
  Location from;
  ir::Type type;
};

// Orders moves to distinct locations so that one after the other they act as if all at once. A
// cycle is broken through the scratch register of its class. Constants come last, because storing
// one may need that register.
std::vector<Move> sequence_moves(std::vector<Move> moves);

}  // namespace codegen::x64
