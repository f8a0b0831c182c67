#pragma once

#include "aot/atlas/module.hpp"
#include "aot/atlas/source_map.hpp"
#include "aot/support/diagnostics.hpp"

namespace aot::atlas {

// Works out the operand stack's heights in one function after another, within limits for them all.
class HeightChecker {
 public:
  HeightChecker(const Module& module, const SourceMap& map, support::Diagnostics& diagnostics)
      : module_(module), map_(map), diagnostics_(diagnostics) {}

  // Sets each block's entry height, and settles what each POP and RETURN does. False, after
  // reporting why, if the stack can underflow. Throws support::Error past a limit.
  bool check(Function& function, uint32_t function_index);

 private:
  void find_lowest_heights(Function& function);
  bool check_block(BasicBlock& block);
  void report_underflow(const Step& step, uint32_t height);
  void drop_unread_values(Function& function);
  void spend_visit();

  const Module& module_;
  const SourceMap& map_;
  support::Diagnostics& diagnostics_;
  uint32_t function_index_ = 0;
  uint64_t visits_left_ = 1 << 22;
  uint64_t carried_ = 0;
};

}  // namespace aot::atlas
