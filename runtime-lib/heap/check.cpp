// A freed block is filled with poison and waits in a queue. Whoever reads it gets addresses that
// fault and numbers that stand out, and a write is noticed when the block leaves the queue.
#include "runtime-lib/heap/check.hpp"

#include <algorithm>
#include <cstdint>
#include <span>

#include "runtime-lib/core/trap.hpp"
#include "runtime-lib/heap/blocks.hpp"
#include "runtime-lib/heap/cycles.hpp"

namespace runtime {
namespace {

constexpr uint64_t kPoison = 0xDEDE'DEDE'DEDE'DEDE;
// Poisoning all of a huge array would commit pages that the program never touched.
constexpr size_t kMaxPoisonSize = kMiB;
constexpr size_t kQueueCapacity = 16 * 1024;
constexpr size_t kMaxQueuedSize = 8 * kMiB;

struct HeldBlock {
  Object* object;
  size_t size;

  std::span<uint64_t> poisoned_words() const {
    const size_t words = round_up(std::min(size, kMaxPoisonSize), kSizeGranule) / sizeof(uint64_t);
    return {&object->header + 1, words - 1};
  }
};

HeldBlock queue[kQueueCapacity];
size_t entered_count;
size_t left_count;
size_t queued_size;

template <class... Details>
[[noreturn, gnu::cold]] void fail(Details... details) {
  begin_report("heap check: ");
  (report(details), ...);
  end_report(kHeapFaultStatus);
}

void free_oldest() {
  const HeldBlock block = queue[left_count++ % kQueueCapacity];
  queued_size -= block.size;
  if (block.object->header != kQuarantineHeader) fail("the count of a freed object was changed");
  for (const uint64_t word : block.poisoned_words()) {
    if (word != kPoison) fail("a freed object of ", block.size, " bytes was written to");
  }
  free_block(block.object, block.size);
}

}  // namespace

void check_not_freed(const Object* object) {
  if ((object->header & kFreedMarks) == kFreedMarks) fail("an object was freed twice");
}

void quarantine(void* block, size_t size) {
  while (entered_count - left_count == kQueueCapacity || queued_size > kMaxQueuedSize) {
    free_oldest();
  }
  const HeldBlock held{as<Object>(block), size};
  held.object->header = kQuarantineHeader;
  for (uint64_t& word : held.poisoned_words()) word = kPoison;
  queue[entered_count++ % kQueueCapacity] = held;
  queued_size += size;
}

void check_for_leaks() {
  collect_all_cycles();
  while (left_count != entered_count) free_oldest();
  uint64_t counts[kObjectKindMask + 1] = {};
  for_each_block([&](Object* object) {
    if (object->header != kFreeHeader) ++counts[object->header & kObjectKindMask];
  });
  const auto [strings, arrays, structs, wide_texts] = counts;
  if (strings + arrays + structs + wide_texts == 0) return;
  fail("leaked ", strings, " strings, ", wide_texts, " wide texts, ", arrays, " arrays and ",
       structs, " structs");
}

}  // namespace runtime
