// Little-endian output, with the variable-length integers that DWARF uses.
#pragma once

#include <cstdint>
#include <cstring>
#include <span>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>

#include "codegen/object/names.hpp"

namespace codegen::object {

class ByteBuffer {
 public:
  size_t size() const { return bytes_.size(); }
  std::string_view view() const { return bytes_; }
  std::string take() && { return std::move(bytes_); }

  void u8(uint8_t value) { record(value); }
  void u16(uint16_t value) { record(value); }
  void u32(uint32_t value) { record(value); }
  void u64(uint64_t value) { record(value); }

  void uleb(uint64_t value) {
    for (; value >= 0x80; value >>= 7) u8(value | 0x80);
    u8(value);
  }
  void sleb(int64_t value) {
    for (; value < -0x40 || value >= 0x40; value >>= 7) u8(value | 0x80);
    u8(value & 0x7f);
  }

  void append(std::string_view bytes) { bytes_ += bytes; }
  void append(std::span<const uint8_t> bytes) {
    bytes_.append(reinterpret_cast<const char*>(bytes.data()), bytes.size());
  }
  // Printable, and ended by a NUL.
  void name(std::string_view text) {
    append(printable(text));
    u8(0);
  }
  void zeros(size_t count) { bytes_.append(count, '\0'); }
  void align(size_t alignment) { zeros(-size() & (alignment - 1)); }

  template <typename Record>
  void record(const Record& value) {
    static_assert(std::has_unique_object_representations_v<Record>, "padding is not deterministic");
    bytes_.append(reinterpret_cast<const char*>(&value), sizeof value);
  }
  template <typename Record>
  void overwrite(size_t offset, const Record& value) {
    std::memcpy(bytes_.data() + offset, &value, sizeof value);
  }

  // Brackets what follows with its 32-bit length.
  size_t begin_length() {
    u32(0);
    return size();
  }
  void end_length(size_t start) {
    overwrite(start - sizeof(uint32_t), static_cast<uint32_t>(size() - start));
  }

 private:
  std::string bytes_;
};

}  // namespace codegen::object
