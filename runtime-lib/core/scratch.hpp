// Working storage for the runtime's own algorithms. It lies outside the heap, so growing it never
// starts a collection. Instances are globals, which keep a little memory between uses.
#pragma once

#include <cstddef>
#include <string_view>

#include "runtime-lib/core/bytes.hpp"

namespace runtime {

class ScratchMemory {
 public:
  char* data() const { return data_; }
  size_t capacity() const { return capacity_; }

  // May move the contents. Traps if there is no memory.
  void grow_to(size_t size);
  void release_if_large();

 private:
  char* data_ = nullptr;
  size_t capacity_ = 0;
};

template <class T>
class Scratch {
 public:
  T* begin() const { return reinterpret_cast<T*>(memory_.data()); }
  T* end() const { return begin() + size_; }
  T& back() const { return end()[-1]; }
  size_t size() const { return size_; }
  bool empty() const { return size_ == 0; }
  auto view() const { return std::basic_string_view<T>(begin(), size_); }

  // Room for `count` more elements, which `commit` then adds.
  T* reserve(size_t count) {
    const size_t needed = (size_ + count) * kElementSize;
    if (needed > memory_.capacity()) memory_.grow_to(needed);
    return end();
  }
  void commit(size_t count) { size_ += count; }

  void push(T element) {
    *reserve(1) = element;
    commit(1);
  }
  void append(const T* elements, size_t count) {
    copy_bytes(reserve(count), elements, count * kElementSize);
    commit(count);
  }
  T pop() { return begin()[--size_]; }
  void clear() {
    size_ = 0;
    memory_.release_if_large();
  }

 private:
  static constexpr size_t kElementSize = sizeof(T);  // NOLINT(bugprone-sizeof-expression)

  ScratchMemory memory_;
  size_t size_ = 0;
};

}  // namespace runtime
