// When to reclaim memory rather than take more. Sweeping and collecting cycles each cost time in
// proportion to the heap, so each waits until the heap has grown by a fraction of itself.
#include "runtime-lib/heap/allocate.hpp"

#include <algorithm>
#include <cstdint>

#include "runtime-lib/core/run_program.hpp"
#include "runtime-lib/core/trap.hpp"
#include "runtime-lib/heap/check.hpp"
#include "runtime-lib/heap/cycles.hpp"

namespace runtime {
namespace {

constexpr size_t kLeastGrowthBeforeSweep = kMiB;
constexpr size_t kLeastGrowthBeforeCollection = 3 * kMiB;
constexpr size_t kLeastGrowthAfterVainCollection = 24 * kMiB;
// A sweep is considered each time the heap grows by one part in this many, and is made if as much
// lies in the free lists.
constexpr size_t kSweepFraction = 8;

size_t next_sweep = kLeastGrowthBeforeSweep;
size_t next_collection = kLeastGrowthBeforeCollection;

// `request` is the size of the block that is about to be allocated.
void schedule_sweep(size_t request) {
  const size_t size = heap_size() + request;
  next_sweep = size + std::max(size / kSweepFraction, kLeastGrowthBeforeSweep);
}

void collect_and_reschedule(size_t request) {
  const bool found_garbage = collect_cycles();
  if (found_garbage) {
    sweep_pages();
    schedule_sweep(request);
  }
  const size_t work = size_traced_for_cycles();
  const size_t growth = found_garbage ? std::max(work / 2, kLeastGrowthBeforeCollection)
                                      : std::max(work * 2, kLeastGrowthAfterVainCollection);
  next_collection = heap_size() + request + growth;
}

void reclaim_if_due(size_t request) {
  if (atlas_may_form_cycles && heap_size() + request > next_collection) {
    collect_and_reschedule(request);
  }
  if (heap_size() + request > next_sweep) {
    if (free_lists_exceed(heap_size() / kSweepFraction)) sweep_pages();
    schedule_sweep(request);
  }
}

}  // namespace

void* atlas_grow_heap(size_t size) {
  if (size > kMaxObjectSize) trap_out_of_memory(size);
  // Every program's first allocation comes here.
  if (atlas_program_info.check_heap) after_main = check_for_leaks;
  reclaim_if_due(size);
  if (void* block = try_to_allocate_block(size)) return block;
  collect_all_cycles();
  sweep_pages();
  if (void* block = try_to_allocate_block(size)) return block;
  trap_out_of_memory(size);
}

Object* atlas_allocate(uint64_t size, uint64_t header) {
  auto* object = as<Object>(allocate_block(size));
  const bool is_fresh = size > kMaxSmallSize && Span::of_payload(object)->is_zero;
  if (!is_fresh) fill_bytes(object, 0, round_up(size, kSizeGranule));
  object->header = header;
  return object;
}

}  // namespace runtime
