// Where the program is, from the return addresses on its stack.
#pragma once

#include <cstdint>

#include "runtime-lib/abi.hpp"

namespace runtime {

// A call that compiled code has made and that has not returned.
class ActiveCall {
 public:
  ActiveCall() = default;

  // The call that entered the runtime, if there is one.
  static ActiveCall into_runtime();
  // The first call whose return address lies in this part of the stack.
  static ActiveCall first_between(const char* low, const char* high);

  explicit operator bool() const { return site_ != nullptr; }
  ActiveCall caller() const { return ActiveCall(return_slot_ + site_->frame_size); }
  uint32_t place() const { return site_ == nullptr ? kNoPlace : site_->place; }

 private:
  explicit ActiveCall(const char* return_slot);

  const char* return_slot_ = nullptr;
  const CallSite* site_ = nullptr;
};

}  // namespace runtime
