// Replaces operator new for the compiler, which makes millions of lists of two or three operands.
// That saves about an eighth of the time of a large compilation.
//
// Small blocks are cut from large chunks and recycled by size, so they lie close together and are
// never coalesced. The word before each block holds its size class, and is the end of the granule
// before, so the block stays aligned. The array and nothrow forms of the standard library call
// these; its over-aligned forms use malloc and free on their own.

#include <sys/mman.h>

#include <cstddef>
#include <cstdlib>
#include <new>
#include <utility>

// AddressSanitizer must see each allocation.
#if defined(__has_feature)
#if __has_feature(address_sanitizer)
#define ATLAS_SANITIZED
#endif
#endif
#if !defined(ATLAS_SANITIZED) && !defined(__SANITIZE_ADDRESS__)

namespace {

constexpr size_t kGranule = __STDCPP_DEFAULT_NEW_ALIGNMENT__;
constexpr size_t kHeaderSize = sizeof(size_t);
// A class is a number of granules, header included.
constexpr size_t kMallocClass = 0;
constexpr size_t kLargestClass = 16;
constexpr size_t kLargestPooledSize = kLargestClass * kGranule - kHeaderSize;
constexpr size_t kChunkSize = size_t{2} << 20;  // One huge page.

struct FreeBlock {
  FreeBlock* next;
};

struct Pool {
  FreeBlock* free_lists[kLargestClass + 1];
  std::byte* unused;
  size_t unused_size;
};

static_assert(kHeaderSize + sizeof(FreeBlock) <= kGranule, "the smallest block holds a link");

constinit thread_local Pool pool{};

size_t& class_of(void* block) {
  return static_cast<size_t*>(block)[-1];
}

std::byte* checked(void* memory) {
  if (memory == nullptr) throw std::bad_alloc();
  return static_cast<std::byte*>(memory);
}

void start_chunk() {
  std::byte* const chunk = checked(std::aligned_alloc(kChunkSize, kChunkSize));
  // Clearing a huge page would cost a small compilation more than it saves.
  if (pool.unused != nullptr) madvise(chunk, kChunkSize, MADV_HUGEPAGE);
  pool.unused = chunk + kGranule;
  pool.unused_size = kChunkSize - kGranule;
}

void* new_small_block(size_t size_class) {
  if (FreeBlock*& first = pool.free_lists[size_class]; first != nullptr) {
    return std::exchange(first, first->next);
  }
  const size_t size = size_class * kGranule;
  if (pool.unused_size < size) start_chunk();
  void* const block = std::exchange(pool.unused, pool.unused + size);
  pool.unused_size -= size;
  class_of(block) = size_class;
  return block;
}

void* new_large_block(size_t size) {
  if (size + kGranule < size) throw std::bad_alloc();
  void* const block = checked(std::malloc(size + kGranule)) + kGranule;
  class_of(block) = kMallocClass;
  return block;
}

}  // namespace

void* operator new(size_t size) {
  if (size > kLargestPooledSize) return new_large_block(size);
  return new_small_block((size + kHeaderSize + kGranule - 1) / kGranule);
}

void operator delete(void* block) noexcept {
  if (block == nullptr) return;
  if (const size_t size_class = class_of(block); size_class != kMallocClass) {
    pool.free_lists[size_class] = new (block) FreeBlock{pool.free_lists[size_class]};
  } else {
    std::free(static_cast<std::byte*>(block) - kGranule);
  }
}

void operator delete(void* block, size_t /*size*/) noexcept {
  operator delete(block);
}

#endif
