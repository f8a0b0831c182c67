// Finds the calls of a function to itself that could be jumps.
#pragma once

#include <optional>
#include <vector>

#include "codegen/ir/function.hpp"

namespace codegen::opt {

// How one result of the calls is combined with other values on its way out.
struct Accumulation {
  size_t result;
  ir::Opcode opcode;  // An associative one.

  bool operator==(const Accumulation&) const = default;
};

struct TailCall {
  ir::Block block;  // It returns, and all that follows the call in it is pure.
  ir::Value call;
};

struct TailCalls {
  std::vector<TailCall> calls;
  std::optional<Accumulation> accumulation;
};

// Replaces each jump to a short, pure block that returns with a copy of it.
void duplicate_returns(ir::Function& function);

TailCalls find_tail_calls(const ir::Function& function, ir::FunctionId self);

}  // namespace codegen::opt
