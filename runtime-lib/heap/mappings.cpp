// Faulting in fresh pages costs far more than clearing used ones, so a few released mappings are
// kept. When none of them fits a request they go back to the system first, so that keeping them
// barely raises the peak. Large mappings are aligned for huge pages, and ask for them.
#include "runtime-lib/heap/mappings.hpp"

#include <sys/mman.h>

#include <algorithm>
#include <bit>
#include <cstdint>

#include "runtime-lib/core/system.hpp"

namespace runtime {
namespace {

constexpr size_t kHugePageSize = 2 * kMiB;
constexpr size_t kMaxKeptCount = 32;
constexpr size_t kMaxKeptSize = 32 * kMiB;
constexpr size_t kMaxKeptTotal = 64 * kMiB;
constexpr size_t kKeptTotalWhileGrowing = 2 * kMiB;
// A kept mapping serves no request that is smaller by more than this factor.
constexpr size_t kMaxOversize = 3;

Mapping kept[kMaxKeptCount];
size_t kept_count;
size_t kept_total;

void unmap(char* start, size_t size) {
  if (size != 0) system_call(SYS_munmap, start, size);
}

Mapping take_kept(Mapping& entry) {
  const Mapping mapping = entry;
  entry = kept[--kept_count];
  kept_total -= mapping.size;
  return mapping;
}

void unmap_one_kept() {
  const Mapping mapping = take_kept(kept[0]);
  unmap(mapping.start, mapping.size);
}

void unmap_kept_beyond(size_t total) {
  while (kept_total > total) unmap_one_kept();
}

Mapping* best_kept(size_t size) {
  Mapping* best = nullptr;
  for (Mapping* entry = kept; entry != kept + kept_count; ++entry) {
    const bool fits = entry->size >= size && entry->size <= size * kMaxOversize;
    if (fits && (best == nullptr || entry->size < best->size)) best = entry;
  }
  return best;
}

// Maps more than is needed, and gives back what lies on either side of the aligned part.
char* map_huge_pages(size_t size) {
  char* padded = map_memory(size + kHugePageSize);
  if (padded == nullptr) return nullptr;
  const auto address = reinterpret_cast<uintptr_t>(padded);
  const size_t lead = round_up(address, kHugePageSize) - address;
  unmap(padded, lead);
  unmap(padded + lead + size, kHugePageSize - lead);
  system_call(SYS_madvise, padded + lead, size, MADV_HUGEPAGE);
  return padded + lead;
}

// With room to spare, a mapping can be reused by a string or array that grows step by step.
size_t generous_size(size_t size) {
  constexpr size_t kStepsPerDoubling = 8;
  const size_t step = size < kMaxKeptSize ? std::bit_floor(size) / kStepsPerDoubling : 0;
  return round_up(size, std::max(step, kSystemPageSize));
}

}  // namespace

Mapping acquire_mapping(size_t size) {
  if (Mapping* entry = best_kept(size)) return take_kept(*entry);
  unmap_kept_beyond(kKeptTotalWhileGrowing);
  const size_t generous = generous_size(size);
  if (char* start = generous >= kHugePageSize ? map_huge_pages(generous) : map_memory(generous)) {
    return {start, generous, true};
  }
  unmap_kept_beyond(0);
  const size_t least = round_up(size, kSystemPageSize);
  return {map_memory(least), least, true};
}

void release_mapping(char* start, size_t size) {
  if (size > kMaxKeptSize) return unmap(start, size);
  unmap_kept_beyond(kMaxKeptTotal - size);
  if (kept_count == kMaxKeptCount) unmap_one_kept();
  kept[kept_count++] = {start, size, false};
  kept_total += size;
}

}  // namespace runtime
