// The instructions whose effect on the stack depends on what it holds. abi.hpp gives its layout.

#include <algorithm>
#include <span>
#include <string_view>
#include <utility>

#include "runtime-lib/core/bytes.hpp"
#include "runtime-lib/core/output.hpp"
#include "runtime-lib/svm/abi.hpp"
#include "runtime-lib/text/utf8.hpp"

namespace runtime::svm {
namespace {

// A value as it lies on the stack: its last byte first.
using Bytes = std::span<uint8_t>;

void require(bool condition, Fault fault) {
  if (!condition) svm_trap(fault);
}

uint64_t bits_of(Bytes value) {
  uint64_t bits = 0;
  copy_bytes(&bits, value.data(), value.size());
  return bits;
}

// Turns a value that has been popped around, where it lies.
std::string_view content_of(Bytes value, Type type) {
  if (type == Type::Str) value = value.first(value.size() - 1);
  std::reverse(value.begin(), value.end());
  return {reinterpret_cast<const char*>(value.data()), value.size()};
}

void require_utf8(std::string_view content) {
  require(text::count_code_points(content).has_value(), Fault::InvalidUtf8);
}

class ByteStack {
 public:
  ByteStack(uint8_t* bottom, uint64_t sp, int64_t above)
      : bottom_(bottom), sp_(sp), above_(above) {}

  Extent extent() const { return {sp_, above_}; }

  Bytes peek(Type type) const {
    require(above_ >= 0, Fault::PastTheEnd);
    return top(size_of_top(type));
  }

  Bytes pop(Type type) {
    const Bytes value = peek(type);
    sp_ -= value.size();
    return value;
  }

  // Gives the new top, which the caller fills in.
  uint8_t* grow(uint64_t size) {
    require(above_ >= 0, Fault::PastTheEnd);
    require(sp_ < kStackLimit, Fault::StackFull);
    sp_ += size;
    above_ = std::max<int64_t>(above_ - static_cast<int64_t>(size), 0);
    return bottom_ - sp_;
  }

  // The code is the buffer's last byte, even if that is above sp.
  Type pop_type() {
    uint8_t code = pop(Type::U8).front();
    for (int64_t index = above_ - 1; index >= 0; --index) std::swap(code, upper(index));
    require(is_type_code(code), Fault::UnknownTypeCode);
    return static_cast<Type>(code);
  }

  void move_sp(int64_t offset) {
    const uint64_t target = sp_ + offset;
    require(target <= kStackLimit, Fault::MoveOutOfRange);
    for (; sp_ < target; ++sp_) {
      if (--above_ >= 0) lower(sp_) = upper(above_);
    }
    for (; sp_ > target; --sp_, ++above_) {
      if (above_ >= 0) upper(above_) = lower(sp_ - 1);
    }
  }

 private:
  uint8_t& lower(uint64_t index) const { return *(bottom_ - 1 - index); }
  uint8_t& upper(int64_t index) const { return bottom_[kStackGap + index]; }

  Bytes top(uint64_t size) const {
    require(size <= sp_, Fault::StackEmpty);
    return {bottom_ - sp_, size};
  }

  uint64_t size_of_top(Type type) const {
    if (type == Type::Bytes) return __builtin_bswap64(bits_of(top(sizeof(uint64_t))));
    if (type != Type::Str) return size_of(type);
    uint64_t size = 1;
    while (size < sp_ && lower(sp_ - size) != 0) ++size;
    return size;
  }

  uint8_t* bottom_;
  uint64_t sp_;
  int64_t above_;
};

}  // namespace

void svm_store(uint8_t* top, const char* bytes, uint64_t size) {
  std::reverse_copy(bytes, bytes + size, top);
}

Extent svm_push(uint8_t* bottom, uint64_t sp, int64_t above, const char* bytes, uint64_t size) {
  ByteStack stack(bottom, sp, above);
  svm_store(stack.grow(size), bytes, size);
  return stack.extent();
}

Extent svm_move_sp(uint8_t* bottom, uint64_t sp, int64_t above, int64_t offset) {
  ByteStack stack(bottom, sp, above);
  stack.move_sp(offset);
  return stack.extent();
}

Extent svm_print_top(uint8_t* bottom, uint64_t sp, int64_t above) {
  ByteStack stack(bottom, sp, above);
  const Type type = stack.pop_type();
  const Bytes value = stack.pop(type);
  if (is_scalar(type)) {
    (is_float(type) ? svm_print_float : svm_print_integer)(type, bits_of(value));
  } else {
    const std::string_view content = content_of(value, type);
    require_utf8(content);
    if (type == Type::Bytes) write_output("Bytes ");
    write_output(content);
  }
  return stack.extent();
}

Extent svm_copy(uint8_t* bottom, uint64_t sp, int64_t above, Type type) {
  ByteStack stack(bottom, sp, above);
  const Bytes value = stack.peek(type);
  copy_bytes(stack.grow(value.size()), value.data(), value.size());
  return stack.extent();
}

Extent svm_discard(uint8_t* bottom, uint64_t sp, int64_t above, Type type) {
  ByteStack stack(bottom, sp, above);
  stack.pop(type);
  return stack.extent();
}

Extent svm_not_equal(uint8_t* bottom, uint64_t sp, int64_t above, Type type) {
  ByteStack stack(bottom, sp, above);
  std::string_view contents[2];
  for (std::string_view& content : contents) {
    content = content_of(stack.pop(type), type);
    if (type == Type::Str) require_utf8(content);
  }
  const bool differ = contents[0] != contents[1];
  *stack.grow(1) = differ ? 1 : 0;
  return stack.extent();
}

uint64_t svm_top_bits(uint8_t* bottom, uint64_t sp, int64_t above, Type type) {
  const Bytes value = ByteStack(bottom, sp, above).peek(type);
  require(value.size() <= kRegisterSize, Fault::TooLargeForRegister);
  return bits_of(value);
}

}  // namespace runtime::svm
