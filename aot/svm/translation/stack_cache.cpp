// A pop of another width than the push cuts and joins pieces with shifts. The number of pieces is
// bounded, so every operation takes constant time.

#include "aot/svm/translation/stack_cache.hpp"

#include <algorithm>
#include <bit>
#include <utility>

namespace aot::svm {
namespace {

constexpr uint32_t kWordSize = 8;
constexpr size_t kMaxSlots = abi::kStackGap / kWordSize;
constexpr size_t kMaxPieces = 32;
constexpr size_t kMaxStoredConstant = 32;  // The runtime copies a longer one.

}  // namespace

ir::Value StackCache::sp() const {
  return offset_ == 0 ? base_ : out_->binary(ir::Opcode::Add, base_, offset_);
}

void StackCache::put(ir::Value value, uint32_t size) {
  add({.size = size, .value = value});
}

void StackCache::put_constant(std::string_view bytes) {
  if (!bytes.empty()) add({.size = static_cast<uint32_t>(bytes.size()), .constant = bytes});
}

void StackCache::add(Piece piece) {
  if (pieces_.size() == kMaxPieces) {
    const Shape kept = shape();
    adopt(kept, release_as(kept));
  }
  pieces_.push_back(piece);
  offset_ += piece.size;
}

ir::Value StackCache::take(Slot slot) {
  Piece whole = take_piece(slot);
  while (whole.size < slot.size) {
    const Piece next = take_piece({slot.size - whole.size, ir::Type::Int});
    const ir::Value high =
        out_->binary(ir::Opcode::Shl, out_->as(ir::Type::Int, next.value), int64_t{8} * whole.size);
    whole = {whole.size + next.size,
             out_->binary(ir::Opcode::Or, high, out_->as(ir::Type::Int, whole.value))};
  }
  return out_->as(slot.type, whole.value);
}

// As much of the slot as one value or one load can give.
StackCache::Piece StackCache::take_piece(Slot most) {
  if (pieces_.empty()) {
    const Slot loaded{std::bit_floor(most.size), most.type};
    const Piece piece{loaded.size, out_->load(loaded.type, top_address(loaded))};
    offset_ -= piece.size;
    return piece;
  }
  Piece& top = pieces_.back();
  Piece piece{std::min(top.size, most.size), top.value};
  top.size -= piece.size;
  if (!top.value) {
    piece.value = out_->integer(from_big_endian(top.constant.substr(top.size, piece.size)));
  } else if (top.size != 0) {
    const ir::Value bits = out_->as(ir::Type::Int, top.value);
    piece.value = out_->binary(ir::Opcode::And, bits, (int64_t{1} << 8 * piece.size) - 1);
    top.value = out_->binary(ir::Opcode::LShr, bits, int64_t{8} * piece.size);
  }
  if (top.size == 0) pieces_.pop_back();
  offset_ -= piece.size;
  return piece;
}

std::string_view StackCache::constant_top() const {
  return pieces_.empty() ? "" : pieces_.back().constant.substr(0, pieces_.back().size);
}

void StackCache::drop_constant(size_t size) {
  offset_ -= static_cast<int64_t>(size);
  pieces_.back().size -= size;
  if (pieces_.back().size == 0) pieces_.pop_back();
}

void StackCache::spill() {
  const int64_t top = offset_;
  while (!pieces_.empty()) spill_top();
  offset_ = top;
}

void StackCache::spill_top() {
  if (const std::string_view bytes = constant_top(); bytes.size() > kMaxStoredConstant) {
    out_->call_runtime(rt::kStore, {out_->stack_pointer(base_, offset_), out_->literal(bytes),
                                    out_->integer(std::ssize(bytes))});
    return drop_constant(bytes.size());
  }
  const Slot slot{std::bit_floor(std::min(pieces_.back().size, kWordSize)), ir::Type::Int};
  const ir::MemoryAddress address = top_address(slot);
  out_->store(address, take(slot));
}

ir::MemoryAddress StackCache::top_address(Slot slot) const {
  ir::MemoryAddress address = out_->stack_address(base_, offset_);
  if (slot.type == ir::Type::Int) address.width = width_of_size(slot.size);
  return address;
}

Shape StackCache::shape() const {
  Shape shape;
  while (shape.size() < std::min(pieces_.size(), kMaxSlots)) {
    const Piece& piece = pieces_[pieces_.size() - 1 - shape.size()];
    if (piece.size > kWordSize) break;
    shape.push_back({piece.size, piece.value ? out_->type_of(piece.value) : ir::Type::Int});
  }
  return shape;
}

std::vector<ir::Value> StackCache::release_as(const Shape& shape) {
  const int64_t top = offset_;
  std::vector<ir::Value> values;
  values.reserve(shape.size());
  for (const Slot slot : shape) values.push_back(take(slot));
  spill();
  offset_ = top;
  return values;
}

void StackCache::adopt(const Shape& shape, const std::vector<ir::Value>& values) {
  for (size_t index = shape.size(); index-- > 0;) {
    pieces_.push_back({shape[index].size, values[index]});
  }
}

}  // namespace aot::svm
