// The file holds its header, the sections in the order they were added, the symbol table, the
// relocations, one string table for the names of symbols and sections, and the section headers.

#include "codegen/object/elf_file.hpp"

#include <bit>
#include <cstring>
#include <string_view>
#include <utility>

namespace codegen::object {
namespace {

static_assert(std::endian::native == std::endian::little, "records are written as they lie");

constexpr uint64_t kTableAlignment = 8;

class StringTable {
 public:
  StringTable() { bytes_.u8(0); }

  uint32_t add(std::string_view name) {
    if (name.empty()) return 0;
    const size_t offset = bytes_.size();
    bytes_.name(name);
    return offset;
  }
  std::string_view view() const { return bytes_.view(); }

 private:
  ByteBuffer bytes_;
};

Elf64_Ehdr file_header(uint64_t section_headers, uint16_t section_count, uint16_t string_table) {
  Elf64_Ehdr header{};
  std::memcpy(header.e_ident, ELFMAG, SELFMAG);
  header.e_ident[EI_CLASS] = ELFCLASS64;
  header.e_ident[EI_DATA] = ELFDATA2LSB;
  header.e_ident[EI_VERSION] = EV_CURRENT;
  header.e_type = ET_REL;
  header.e_machine = EM_X86_64;
  header.e_version = EV_CURRENT;
  header.e_shoff = section_headers;
  header.e_ehsize = sizeof(Elf64_Ehdr);
  header.e_shentsize = sizeof(Elf64_Shdr);
  header.e_shnum = section_count;
  header.e_shstrndx = string_table;
  return header;
}

class ElfSerializer {
 public:
  ElfSerializer() { file_.zeros(sizeof(Elf64_Ehdr)); }

  void write_contents(const Section& section) {
    Elf64_Shdr& header =
        write(strings_.add(section.name), section.type, section.alignment, section.contents.view());
    header.sh_flags = section.flags;
    header.sh_size += section.reserved;
  }

  void write_symbols(const IdVector<SymbolId, Symbol>& symbols) {
    symbol_indexes_.resize(symbols.size());
    ByteBuffer table;
    table.record(Elf64_Sym{});
    append_symbols(table, symbols, STB_LOCAL);
    const size_t first_global = table.size() / sizeof(Elf64_Sym);
    append_symbols(table, symbols, STB_GLOBAL);

    symbol_table_ = headers_.size();
    Elf64_Shdr& header = write(strings_.add(".symtab"), SHT_SYMTAB, kTableAlignment, table.view());
    header.sh_info = first_global;
    header.sh_entsize = sizeof(Elf64_Sym);
  }

  void write_relocations(const Section& section) {
    if (section.relocations.empty()) return;
    ByteBuffer table;
    for (const auto& [offset, type, target] : section.relocations) {
      const uint64_t info = ELF64_R_INFO(symbol_indexes_[target.symbol], type);
      table.record(Elf64_Rela{offset, info, target.offset});
    }
    Elf64_Shdr& header =
        write(strings_.add(".rela" + section.name), SHT_RELA, kTableAlignment, table.view());
    header.sh_flags = SHF_INFO_LINK;
    header.sh_link = symbol_table_;
    header.sh_info = section.index;
    header.sh_entsize = sizeof(Elf64_Rela);
  }

  std::string finish() && {
    const size_t string_table = headers_.size();
    const uint32_t own_name = strings_.add(".strtab");
    write(own_name, SHT_STRTAB, 1, strings_.view());
    headers_[symbol_table_].sh_link = string_table;

    file_.align(kTableAlignment);
    file_.overwrite(0, file_header(file_.size(), headers_.size(), string_table));
    for (const Elf64_Shdr& header : headers_) file_.record(header);
    return std::move(file_).take();
  }

 private:
  Elf64_Shdr& write(uint32_t name, uint32_t type, uint64_t alignment, std::string_view contents) {
    file_.align(alignment);
    Elf64_Shdr& header = headers_.emplace_back();
    header.sh_name = name;
    header.sh_type = type;
    header.sh_offset = file_.size();
    header.sh_size = contents.size();
    header.sh_addralign = alignment;
    file_.append(contents);
    return header;
  }

  void append_symbols(ByteBuffer& table, const IdVector<SymbolId, Symbol>& symbols,
                      uint8_t binding) {
    for (const SymbolId id : symbols.ids()) {
      const Symbol& symbol = symbols[id];
      if (symbol.binding != binding) continue;
      symbol_indexes_[id] = table.size() / sizeof(Elf64_Sym);
      const uint8_t info = ELF64_ST_INFO(binding, symbol.type);
      table.record(Elf64_Sym{strings_.add(symbol.name), info, STV_DEFAULT, symbol.section,
                             symbol.offset, symbol.size});
    }
  }

  ByteBuffer file_;
  StringTable strings_;
  std::vector<Elf64_Shdr> headers_{Elf64_Shdr{}};
  IdVector<SymbolId, uint32_t> symbol_indexes_;
  uint32_t symbol_table_ = 0;
};

}  // namespace

void Section::append_address(uint32_t relocation_type, Address target) {
  relocations.push_back({contents.size(), relocation_type, target});
  contents.zeros(relocation_type == R_X86_64_64 ? sizeof(uint64_t) : sizeof(uint32_t));
}

Section& ElfFile::add_section(std::string name, uint32_t type, uint64_t flags, uint64_t alignment) {
  const auto index = static_cast<uint16_t>(sections_.size() + 1);
  const SymbolId symbol = add_symbol({"", STT_SECTION, STB_LOCAL, index});
  return sections_.emplace_back(Section{std::move(name), type, flags, alignment, index, {symbol}});
}

std::string ElfFile::serialize() const {
  ElfSerializer serializer;
  for (const Section& section : sections_) serializer.write_contents(section);
  serializer.write_symbols(symbols_);
  for (const Section& section : sections_) serializer.write_relocations(section);
  return std::move(serializer).finish();
}

}  // namespace codegen::object
