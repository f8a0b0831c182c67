// The mechanics of inlining, shared by the passes that decide on it.
#pragma once

#include <functional>

#include "codegen/ir/module.hpp"

namespace codegen::opt {

// Roughly how many machine instructions the code comes to.
size_t code_size(const ir::Function& function, const ir::BasicBlock& block);
size_t code_size(const ir::Function& function);

// The body to put in place of a call, or null to keep the call. It is never the caller itself.
using ChooseBody = std::function<const ir::Function*(ir::Value call)>;

// Leaves the calls in the inlined code as they are, and the blocks in reverse postorder.
bool splice_bodies(ir::Module& module, ir::Function& caller, const ChooseBody& choose);

}  // namespace codegen::opt
