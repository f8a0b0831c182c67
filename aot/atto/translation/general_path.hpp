// The translation that can start at any word, and keeps all of the state in memory.
#pragma once

#include <cstdint>
#include <vector>

#include "aot/atto/translation/stack.hpp"

namespace aot::atto {

// A word at which the fast path can take over, if the stack fits the shape.
struct Entry {
  int64_t word;
  StackShape shape;
};

// The function is (number of active calls, word) -> (index, tag, bits). It runs from the word until
// it can leave by an entry, and gives the index of that. If the code ends first, the index is the
// number of entries, and the code's result follows.
ir::FunctionId add_general_path(Context& context, uint32_t code, const std::vector<Entry>& entries);

}  // namespace aot::atto
