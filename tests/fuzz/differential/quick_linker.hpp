// Joins an object file to the runtime in memory. Starting `ld` would take most of a seed's time.
#pragma once

#include <elf.h>

#include <array>
#include <cstddef>
#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace fuzz {

// A static executable in the making. Copy one that holds the runtime for each program.
class Image {
 public:
  void add_object(std::string_view object);
  // Overwrites a byte of a global symbol that is already defined.
  void patch(const std::string& symbol, uint64_t offset, uint8_t byte);
  std::string executable() const;

 private:
  enum Segment : uint8_t { kCodeAndConstants, kData, kZeros, kSegmentCount };

  struct Relocation {
    uint64_t field;
    uint32_t type;
    int64_t addend;
    uint64_t table_entry;  // Where the target's address goes, if the code reads it from memory.
  };

  uint64_t allocate(Segment segment, uint64_t size, uint64_t alignment);
  void write(uint64_t address, const void* bytes, size_t size);
  void apply(const Relocation& relocation, uint64_t target);
  void define(const std::string& symbol, uint64_t address);

  friend class ObjectLoader;

  Elf64_Ehdr object_header_{};  // Of the last one added.
  std::array<std::string, kSegmentCount> bytes_;
  std::array<uint64_t, kSegmentCount> sizes_{};
  std::map<std::string, uint64_t> globals_;
  std::multimap<std::string, Relocation> unresolved_;
};

// The start-up code and all of the runtime that the compiler beside this program links with.
Image load_runtime();

}  // namespace fuzz
