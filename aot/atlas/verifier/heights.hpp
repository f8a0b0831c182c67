#pragma once

#include <cstdint>

#include "aot/atlas/limits.hpp"
#include "aot/atlas/program.hpp"
#include "aot/atlas/verifier/verification.hpp"

namespace aot::atlas {

// Works out the operand stack's heights in one function after another, within limits for them all.
class HeightChecker {
 public:
  explicit HeightChecker(Verification& verification) : verification_(verification) {}

  // Sets each block's entry height, and settles what each POP and RETURN does. False, after
  // reporting why, if the stack can underflow. Throws support::Error past a limit.
  bool check(Function& function, uint32_t function_index);

 private:
  void find_lowest_heights(Function& function);
  bool check_block(BasicBlock& block);
  void report_underflow(const Step& step, uint32_t height);
  void drop_unread_values(Function& function);
  void count_carried_values(const Function& function);
  void spend_visit();

  Verification& verification_;
  uint32_t function_index_ = 0;
  uint64_t visits_left_ = kMaxTotalVisits;
  uint64_t carried_ = 0;  // The sum of the entry heights so far.
};

}  // namespace aot::atlas
