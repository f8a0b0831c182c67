#include "runtime-lib/core/scratch.hpp"

#include <sys/mman.h>

#include <cstdint>

#include "runtime-lib/core/system.hpp"
#include "runtime-lib/core/trap.hpp"

namespace runtime {
namespace {

constexpr size_t kCapacityStep = 64 * kKiB;
constexpr size_t kMaxKeptCapacity = kMiB;

}  // namespace

void ScratchMemory::grow_to(size_t size) {
  const size_t capacity = round_up(size + size / 2, kCapacityStep);
  if (data_ == nullptr) {
    data_ = map_memory(capacity);
  } else {
    const int64_t address = system_call(SYS_mremap, data_, capacity_, capacity, MREMAP_MAYMOVE);
    data_ = address < 0 ? nullptr : reinterpret_cast<char*>(address);
  }
  if (data_ == nullptr) trap_out_of_memory(size);
  capacity_ = capacity;
}

void ScratchMemory::release_if_large() {
  if (capacity_ <= kMaxKeptCapacity) return;
  system_call(SYS_munmap, data_, capacity_);
  *this = {};
}

}  // namespace runtime
