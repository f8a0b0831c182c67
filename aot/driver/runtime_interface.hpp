// What the code generator and the runtime must be told of each other, whatever the front end.
#pragma once

#include "codegen/x64/backend.hpp"

namespace aot::driver {

codegen::x64::HeapInterface heap_interface();

struct RuntimeFlags {
  bool check_heap = false;
  bool print_backtrace = false;
};

// Adds atlas_program_info, with which a trap finds its place in the source from a return address.
// The flags change no size, so the code is the same with and without them.
void add_program_info(codegen::ir::Module& module, const codegen::object::MachineCode& code,
                      RuntimeFlags flags);

}  // namespace aot::driver
