// A mark-and-sweep heap. Programs cannot tell it from counting, and it shares no idea with the
// compiler's counts that could be wrong in both.
#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "aot/interpreter/atlas/value.hpp"

namespace aot::interpreter::atlas {

class Heap {
 public:
  // Holding more than `limit` bytes traps `out of memory`.
  explicit Heap(uint64_t limit) : limit_(limit) {}

  // Allocation never collects, so an instruction need not protect what it holds.
  Value make_string(std::u32string text);
  Value make_array(std::vector<Value> elements);
  Value make_empty(Kind array_or_struct, uint64_t cell_count);
  Value make_constant(const aot::atlas::Constant& constant);
  Value shallow_copy(const Value& value);

  bool wants_collection() const { return size_ > next_collection_; }
  // Frees what cannot be reached from `roots`, among which nulls are ignored.
  void collect(std::vector<Object*> roots);

 private:
  static constexpr uint64_t kLeastGrowth = uint64_t{1} << 20;

  Value adopt(Kind kind, Object object);

  std::vector<std::unique_ptr<Object>> objects_;
  uint64_t size_ = 0;
  uint64_t next_collection_ = kLeastGrowth;
  uint64_t limit_;
};

}  // namespace aot::interpreter::atlas
