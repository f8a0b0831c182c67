// The runtime keeps frame pointers, which lead to the first return address in compiled code.
// Compiled code keeps none, so from there on each call site gives the size of its frame.
#include "runtime-lib/core/places.hpp"

#include <algorithm>
#include <span>

#include "runtime-lib/core/bytes.hpp"

namespace runtime {
namespace {

struct Frame {
  const Frame* caller;  // Null at the bottom of the program's stack.
  uintptr_t return_address;
};

uintptr_t code_offset(uintptr_t address) {
  return address - reinterpret_cast<uintptr_t>(atlas_program_info.code);
}

}  // namespace

ActiveCall::ActiveCall(const char* return_slot) : return_slot_(return_slot) {
  const uintptr_t offset = code_offset(load<uintptr_t>(return_slot));
  const std::span sites(atlas_program_info.call_sites, atlas_program_info.call_site_count);
  const auto site = std::ranges::lower_bound(sites, offset, {}, &CallSite::return_offset);
  if (site != sites.end() && site->return_offset == offset) site_ = &*site;
}

ActiveCall ActiveCall::into_runtime() {
  const auto* frame = static_cast<const Frame*>(__builtin_frame_address(0));
  for (; frame != nullptr; frame = frame->caller) {
    if (code_offset(frame->return_address) <= atlas_program_info.code_size) {
      return ActiveCall(reinterpret_cast<const char*>(&frame->return_address));
    }
  }
  return {};
}

ActiveCall ActiveCall::first_between(const char* low, const char* high) {
  for (const char* slot = low; slot < high; slot += sizeof(uintptr_t)) {
    if (const ActiveCall call(slot); call) return call;
  }
  return {};
}

}  // namespace runtime
