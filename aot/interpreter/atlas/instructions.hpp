// The instructions that touch nothing but their operands and the heap.
#pragma once

#include <optional>

#include "aot/interpreter/atlas/heap.hpp"

namespace aot::interpreter::atlas {

// The value that the step pushes, if any.
std::optional<Value> evaluate(const aot::atlas::Program& program, const aot::atlas::Step& step,
                              Operands operands, Heap& heap);

}  // namespace aot::interpreter::atlas
