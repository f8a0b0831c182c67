// Spans are cut from regions of a few MiB, and merge with their free neighbours when they are
// freed. Free spans wait in bins by size, four to each power of two, and a bitmap finds the first
// bin that can serve a request (as in TLSF). The largest spans get mappings of their own.
#include "runtime-lib/heap/spans.hpp"

#include <algorithm>
#include <bit>

#include "runtime-lib/core/system.hpp"
#include "runtime-lib/heap/mappings.hpp"

namespace runtime {
namespace {

constexpr size_t kSpanGranule = 64;
constexpr size_t kMinSpanSize = kKiB;
constexpr size_t kMaxSizeInRegion = 256 * kKiB;
// A small heap stays clear of huge pages.
constexpr size_t kSmallRegionSize = kMiB;
constexpr size_t kLargeRegionSize = 4 * kMiB;
// A region ends with the header of a span that is never free, so that merging stops there. Any
// mapping has this much after its last payload, for the loads that overshoot.
constexpr size_t kEndMarkSize = round_up(sizeof(Span), kSpanGranule);

// Each power of two is divided into bins by this many of a size's bits, those after its highest.
constexpr unsigned kSubdivisionBits = 2;
// Enough for sizes below 64 MiB, and so for any region.
constexpr size_t kBinCount = 64;

SpanList bins[kBinCount];
uint64_t occupied_bins;  // A bit for each bin.
size_t size_in_use;

size_t bin_of(size_t size) {
  const size_t power = std::bit_width(size) - 1;
  const size_t subdivision = (size - std::bit_floor(size)) >> (power - kSubdivisionBits);
  return (power - std::countr_zero(kMinSpanSize)) << kSubdivisionBits | subdivision;
}

Span* span_at(void* base, ptrdiff_t offset) {
  return reinterpret_cast<Span*>(static_cast<char*>(base) + offset);
}

void set_size(Span* span, size_t size) {
  span->size = size;
  span_at(span, size)->size_before = size;
}

void add_to_bin(Span* span) {
  const size_t bin = bin_of(span->size);
  span->state = Span::State::Free;
  bins[bin].insert(span);
  occupied_bins |= uint64_t{1} << bin;
}

void remove_from_bin(Span* span) {
  const size_t bin = bin_of(span->size);
  bins[bin].erase(span);
  if (bins[bin].first() == nullptr) occupied_bins &= ~(uint64_t{1} << bin);
}

// The bin of `size` may hold smaller spans too, so only its first is tried. Any later bin will do.
Span* take_free_span(size_t size) {
  const size_t bin = bin_of(size);
  Span* span = bins[bin].first();
  if (span == nullptr || span->size < size) {
    const uint64_t larger_bins = occupied_bins & (~uint64_t{1} << bin);
    if (larger_bins == 0) return nullptr;
    span = bins[std::countr_zero(larger_bins)].first();
  }
  remove_from_bin(span);
  return span;
}

// One span that covers a mapping of at least `size` bytes.
Span* map_span(size_t size) {
  const Mapping mapping = acquire_mapping(size);
  if (mapping.start == nullptr) return nullptr;
  Span* span = span_at(mapping.start, 0);
  span->size = mapping.size;
  span->size_before = 0;
  span->state = Span::State::OwnMapping;
  span->is_zero = mapping.is_zero;
  return span;
}

Span* map_region() {
  Span* span = size_in_use >= kLargeRegionSize ? map_span(kLargeRegionSize) : nullptr;
  if (span == nullptr) span = map_span(kSmallRegionSize);
  if (span == nullptr) return nullptr;
  set_size(span, span->size - kEndMarkSize);
  span_at(span, span->size)->state = Span::State::EndOfRegion;
  return span;
}

Span* cut_from_region(size_t size) {
  Span* span = take_free_span(size);
  if (span == nullptr) span = map_region();
  if (span == nullptr) return nullptr;
  if (span->size >= size + kMinSpanSize) {
    Span* rest = span_at(span, size);
    set_size(rest, span->size - size);
    set_size(span, size);
    rest->is_zero = span->is_zero;
    add_to_bin(rest);
  }
  span->state = Span::State::InRegion;
  return span;
}

Span* merge_with_free_neighbours(Span* span) {
  size_t size = span->size;
  if (Span* after = span_at(span, size); after->state == Span::State::Free) {
    remove_from_bin(after);
    size += after->size;
  }
  // The first span of a region finds itself, and is not free yet.
  if (Span* before = span_at(span, -span->size_before); before->state == Span::State::Free) {
    remove_from_bin(before);
    size += before->size;
    span = before;
  }
  set_size(span, size);
  span->is_zero = false;
  return span;
}

bool fills_its_region(Span* span) {
  return span->size_before == 0 && span_at(span, span->size)->state == Span::State::EndOfRegion;
}

}  // namespace

Span* allocate_span(size_t payload_size) {
  const size_t size = std::max(round_up(sizeof(Span) + payload_size, kSpanGranule), kMinSpanSize);
  Span* span = size <= kMaxSizeInRegion ? cut_from_region(size) : map_span(size + kEndMarkSize);
  if (span != nullptr) size_in_use += span->size;
  return span;
}

void free_span(Span* span) {
  size_in_use -= span->size;
  if (span->state == Span::State::OwnMapping) {
    return release_mapping(reinterpret_cast<char*>(span), span->size);
  }
  span = merge_with_free_neighbours(span);
  if (fills_its_region(span)) {
    release_mapping(reinterpret_cast<char*>(span), span->size + kEndMarkSize);
  } else {
    add_to_bin(span);
  }
}

size_t heap_size() {
  return size_in_use;
}

}  // namespace runtime
