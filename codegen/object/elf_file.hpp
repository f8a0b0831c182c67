// A relocatable x86-64 ELF file under construction.
#pragma once

#include <elf.h>

#include <cstdint>
#include <deque>
#include <string>
#include <utility>
#include <vector>

#include "codegen/graph/id.hpp"
#include "codegen/object/byte_buffer.hpp"

namespace codegen::object {

using SymbolId = Id<struct SymbolTag>;

// A place whose address only the linker knows.
struct Address {
  SymbolId symbol;
  int64_t offset = 0;

  Address operator+(int64_t distance) const { return {symbol, offset + distance}; }
};

struct Relocation {
  uint64_t offset;
  uint32_t type;  // R_X86_64_*
  Address target;
};

struct Section {
  std::string name;
  uint32_t type;   // SHT_*
  uint64_t flags;  // SHF_*
  uint64_t alignment;
  uint16_t index;
  Address start{};
  ByteBuffer contents{};
  uint64_t reserved = 0;  // The size of a SHT_NOBITS section, which has no contents.
  std::vector<Relocation> relocations{};

  Address end() const { return start + static_cast<int64_t>(contents.size()); }
  // Appends a field for the linker to fill in.
  void append_address(uint32_t relocation_type, Address target);
};

struct Symbol {
  std::string name;
  uint8_t type = STT_NOTYPE;
  uint8_t binding = STB_LOCAL;
  uint16_t section = SHN_UNDEF;
  uint64_t offset = 0;
  uint64_t size = 0;
};

class ElfFile {
 public:
  // The reference lasts as long as the file.
  Section& add_section(std::string name, uint32_t type = SHT_PROGBITS, uint64_t flags = 0,
                       uint64_t alignment = 1);
  SymbolId add_symbol(Symbol symbol) { return symbols_.add(std::move(symbol)); }

  std::string serialize() const;

 private:
  std::deque<Section> sections_;
  IdVector<SymbolId, Symbol> symbols_;
};

}  // namespace codegen::object
