#pragma once

#include <map>
#include <optional>
#include <utility>
#include <vector>

#include "aot/atlas/translation/emitter.hpp"

namespace aot::atlas {

// Shows debuggers the slots of one function that hold numbers, as `slot0`, `slot1` and so on.
class WatchedSlots {
 public:
  WatchedSlots(Emitter& out, const FunctionGraph& graph);

  void clear_locals();
  void publish(uint32_t slot, const Operand& value);
  void publish_cell(uint32_t slot, const Operand& reference);
  // A cell would otherwise be freed after its last use, while a debugger can still ask for it.
  void keep_cells_alive();

 private:
  void watch(uint32_t slot, KindSet kinds, std::optional<uint32_t> offset_in_object);
  void emit(uint32_t slot, ir::Value value);

  Emitter& out_;
  size_t argument_count_;
  std::map<uint32_t, uint32_t> variables_;  // By slot.
  std::vector<std::pair<uint32_t, ir::Value>> cells_;
};

}  // namespace aot::atlas
