// The bytes of the stack at one point of the code: the top ones as SSA values, the rest in memory.
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "aot/svm/translation/emitter.hpp"

namespace aot::svm {

struct Slot {
  uint32_t size;  // 1 to 8 bytes.
  ir::Type type;

  bool operator==(const Slot&) const = default;
};

// How the top of the stack is held where paths meet, from the top down.
using Shape = std::vector<Slot>;

// It checks nothing. An Int is always zero-extended from its size.
class StackCache {
 public:
  StackCache(Emitter& out, ir::Value sp) : out_(&out), base_(sp) {}

  // sp is base() + offset().
  ir::Value base() const { return base_; }
  int64_t offset() const { return offset_; }
  ir::Value sp() const;

  void put(ir::Value value, uint32_t size);
  // The bytes must outlive the translation.
  void put_constant(std::string_view bytes);
  ir::Value take(Slot slot);

  // The top bytes, as far as they come from one constant.
  std::string_view constant_top() const;
  void drop_constant(size_t size);

  // Leaves everything in memory.
  void spill();

  Shape shape() const;
  // Any stack can take any shape: one that is too shallow gets meaningless bytes from beneath it.
  // Gives the slots' values and leaves the rest in memory.
  std::vector<ir::Value> release_as(const Shape& shape);
  // The reverse, for a cache that is empty.
  void adopt(const Shape& shape, const std::vector<ir::Value>& values);

 private:
  // Either a value of up to eight bytes, or a constant of any size.
  struct Piece {
    uint32_t size;
    ir::Value value{};
    std::string_view constant{};
  };

  void add(Piece piece);
  Piece take_piece(Slot most);
  void spill_top();
  ir::MemoryAddress top_address(Slot slot) const;

  Emitter* out_;
  ir::Value base_;
  int64_t offset_ = 0;
  std::vector<Piece> pieces_;  // The top one last.
};

}  // namespace aot::svm
