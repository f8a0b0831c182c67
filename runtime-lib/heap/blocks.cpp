#include "runtime-lib/heap/blocks.hpp"

namespace runtime {

FreeBlock* atlas_free_lists[kMaxInlineSize / kSizeGranule + 1];
FreeBlock* coarse_free_lists[kMaxSmallSize / kCoarseGranule + 1];
constinit SpanList pages;
constinit SpanList large_blocks;

namespace {

size_t size_class(size_t size) {
  return round_up(std::max<size_t>(size, kMinObjectSize),
                  size <= kMaxInlineSize ? kSizeGranule : kCoarseGranule);
}

// Puts the chosen blocks of a page in front of `list`, lowest first, and counts them.
template <class Predicate>
size_t link_blocks(Span* page, FreeBlock*& list, Predicate is_chosen) {
  const size_t size = page->block_size;
  size_t count = 0;
  for (char* block = page->payload() + kPagePayloadSize / size * size; block != page->payload();) {
    block -= size;
    if (!is_chosen(as<Object>(block))) continue;
    push_free_block(list, block);
    ++count;
  }
  return count;
}

void add_page(size_t size) {
  Span* page = allocate_span(kPagePayloadSize);
  if (page == nullptr) return;
  page->block_size = size_class(size);
  pages.insert(page);
  FreeBlock* list = nullptr;
  link_blocks(page, list, [](Object*) { return true; });
  free_list(size) = list;
}

void sweep_page(Span* page) {
  FreeBlock* list = free_list(page->block_size);
  const size_t free_count =
      link_blocks(page, list, [](Object* block) { return block->header == kFreeHeader; });
  if (free_count == kPagePayloadSize / page->block_size) {
    pages.erase(page);
    free_span(page);
  } else {
    free_list(page->block_size) = list;
  }
}

}  // namespace

void* try_to_allocate_block(size_t size) {
  if (size <= kMaxSmallSize) {
    if (free_list(size) == nullptr) add_page(size);
    return pop_free_block(size);
  }
  Span* span = allocate_span(size);
  if (span == nullptr) return nullptr;
  span->block_size = kPagePayloadSize;  // So that for_each_block sees a page of one block.
  large_blocks.insert(span);
  return span->payload();
}

void free_large_block(void* block) {
  Span* span = Span::of_payload(block);
  large_blocks.erase(span);
  free_span(span);
}

bool free_lists_exceed(size_t size) {
  size_t total = 0;
  for (size_t step = kMinObjectSize; step <= kMaxSmallSize; step = size_class(step + 1)) {
    for (const FreeBlock* block = free_list(step); block != nullptr; block = block->next) {
      total += step;
      if (total > size) return true;
    }
  }
  return false;
}

void sweep_pages() {
  for (FreeBlock*& list : atlas_free_lists) list = nullptr;
  for (FreeBlock*& list : coarse_free_lists) list = nullptr;
  for (Span* page = pages.first(); page != nullptr;) {
    Span* next = page->next;
    sweep_page(page);
    page = next;
  }
}

}  // namespace runtime
