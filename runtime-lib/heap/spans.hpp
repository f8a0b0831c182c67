// A span is a run of memory that holds one large object, or one page of small ones.
#pragma once

#include <cstddef>
#include <cstdint>

namespace runtime {

// The payload follows. At least 16 readable bytes follow that, so vector loads may overshoot.
struct alignas(16) Span {
  enum class State : uint8_t { Free, InRegion, OwnMapping, EndOfRegion };

  size_t size;         // With this header.
  size_t size_before;  // Of the span just below it in its region, or 0.
  Span* previous;      // In a SpanList.
  Span* next;
  uint32_t block_size;  // Of a page.
  State state;
  bool is_zero;  // The payload has not been written since it came from the system.

  static Span* of_payload(void* payload) { return static_cast<Span*>(payload) - 1; }
  char* payload() { return reinterpret_cast<char*>(this + 1); }
};

class SpanList {
 public:
  Span* first() const { return first_; }

  void insert(Span* span) {
    span->previous = nullptr;
    span->next = first_;
    if (first_ != nullptr) first_->previous = span;
    first_ = span;
  }

  void erase(Span* span) {
    (span->previous != nullptr ? span->previous->next : first_) = span->next;
    if (span->next != nullptr) span->next->previous = span->previous;
  }

 private:
  Span* first_ = nullptr;
};

// Null if there is no memory.
Span* allocate_span(size_t payload_size);
void free_span(Span* span);

// The total size of the spans in use.
size_t heap_size();

}  // namespace runtime
