#pragma once

#include "aot/interpreter/atlas/heap.hpp"
#include "aot/interpreter/console.hpp"

namespace aot::interpreter::atlas {

// `panic` only prints here; the machine ends the program.
Value call_builtin(aot::atlas::Builtin builtin, Operands arguments, Heap& heap, Console& console);

}  // namespace aot::interpreter::atlas
