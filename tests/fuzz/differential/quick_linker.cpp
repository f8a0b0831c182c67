// Each section is appended to one of three segments at fixed addresses. A relocation is applied as
// soon as its symbol is defined; one that never is belongs to code that the program cannot reach.

#include "tests/fuzz/differential/quick_linker.hpp"

#include <cstddef>
#include <cstring>
#include <stdexcept>

#include "aot/driver/installation.hpp"
#include "aot/driver/process.hpp"
#include "aot/support/diagnostics.hpp"
#include "aot/support/files.hpp"
#include "aot/support/temporary.hpp"

namespace fuzz {
namespace {

constexpr uint64_t kPageSize = 4096;
constexpr uint64_t kSegmentSpacing = uint64_t{1} << 28;

uint64_t segment_address(size_t segment) {
  return (segment + 1) * kSegmentSpacing;
}

uint64_t round_up(uint64_t number, uint64_t multiple) {
  return multiple == 0 ? number : (number + multiple - 1) / multiple * multiple;
}

template <class T>
std::vector<T> table_at(std::string_view file, uint64_t offset, uint64_t count) {
  std::vector<T> table(count);
  file.copy(reinterpret_cast<char*>(table.data()), count * sizeof(T), offset);
  return table;
}

bool goes_through_table(uint32_t type) {
  return type == R_X86_64_GOTPCREL || type == R_X86_64_GOTPCRELX || type == R_X86_64_REX_GOTPCRELX;
}

// The header of an object file already says what the format and the machine are.
Elf64_Ehdr executable_header(Elf64_Ehdr header, uint64_t entry, uint16_t segment_count) {
  header.e_type = ET_EXEC;
  header.e_entry = entry;
  header.e_phoff = sizeof header;
  header.e_phentsize = sizeof(Elf64_Phdr);
  header.e_phnum = segment_count;
  header.e_shoff = 0;
  header.e_shnum = 0;
  header.e_shstrndx = SHN_UNDEF;
  return header;
}

}  // namespace

class ObjectLoader {
 public:
  ObjectLoader(Image& image, std::string_view file) : image_(image), file_(file) {
    const Elf64_Ehdr header = table_at<Elf64_Ehdr>(file, 0, 1).front();
    image.object_header_ = header;
    sections_ = table_at<Elf64_Shdr>(file, header.e_shoff, header.e_shnum);
  }

  void load() {
    for (Elf64_Shdr& section : sections_) {
      if ((section.sh_flags & SHF_ALLOC) != 0) place(section);
    }
    for (const Elf64_Shdr& section : sections_) {
      if (section.sh_type == SHT_SYMTAB) read_symbols(section);
    }
    for (const Elf64_Shdr& section : sections_) {
      if (section.sh_type == SHT_RELA && sections_[section.sh_info].sh_addr != 0) relocate(section);
    }
  }

 private:
  template <class T>
  std::vector<T> entries(const Elf64_Shdr& section) const {
    return table_at<T>(file_, section.sh_offset, section.sh_size / sizeof(T));
  }

  std::string name_of(const Elf64_Sym& symbol) const { return names_ + symbol.st_name; }

  uint64_t address_of(const Elf64_Sym& symbol) const {
    return symbol.st_value +
           (symbol.st_shndx == SHN_ABS ? 0 : sections_.at(symbol.st_shndx).sh_addr);
  }

  void place(Elf64_Shdr& section) {
    const bool is_writable = (section.sh_flags & SHF_WRITE) != 0;
    const Image::Segment segment = section.sh_type == SHT_NOBITS ? Image::kZeros
                                   : is_writable                 ? Image::kData
                                                                 : Image::kCodeAndConstants;
    section.sh_addr = image_.allocate(segment, section.sh_size, section.sh_addralign);
    if (segment != Image::kZeros) {
      image_.write(section.sh_addr, file_.data() + section.sh_offset, section.sh_size);
    }
  }

  void read_symbols(const Elf64_Shdr& section) {
    symbols_ = entries<Elf64_Sym>(section);
    names_ = file_.data() + sections_[section.sh_link].sh_offset;
    for (const Elf64_Sym& symbol : symbols_) {
      if (ELF64_ST_BIND(symbol.st_info) != STB_LOCAL && symbol.st_shndx != SHN_UNDEF) {
        image_.define(name_of(symbol), address_of(symbol));
      }
    }
  }

  void relocate(const Elf64_Shdr& section) {
    for (const Elf64_Rela& entry : entries<Elf64_Rela>(section)) {
      const uint32_t type = ELF64_R_TYPE(entry.r_info);
      const Elf64_Sym& symbol = symbols_[ELF64_R_SYM(entry.r_info)];
      const Image::Relocation relocation{
          sections_[section.sh_info].sh_addr + entry.r_offset, type, entry.r_addend,
          goes_through_table(type) ? image_.allocate(Image::kCodeAndConstants, 8, 8) : 0};
      if (symbol.st_shndx != SHN_UNDEF) {
        image_.apply(relocation, address_of(symbol));
      } else if (image_.globals_.contains(name_of(symbol))) {
        image_.apply(relocation, image_.globals_[name_of(symbol)]);
      } else {
        image_.unresolved_.emplace(name_of(symbol), relocation);
      }
    }
  }

  Image& image_;
  std::string_view file_;
  std::vector<Elf64_Shdr> sections_;
  std::vector<Elf64_Sym> symbols_;
  const char* names_ = nullptr;
};

void Image::add_object(std::string_view object) {
  ObjectLoader(*this, object).load();
}

void Image::patch(const std::string& symbol, uint64_t offset, uint8_t byte) {
  write(globals_.at(symbol) + offset, &byte, 1);
}

uint64_t Image::allocate(Segment segment, uint64_t size, uint64_t alignment) {
  const uint64_t offset = round_up(sizes_[segment], alignment);
  sizes_[segment] = offset + size;
  if (segment != kZeros) bytes_[segment].resize(offset + size);
  return segment_address(segment) + offset;
}

void Image::write(uint64_t address, const void* bytes, size_t size) {
  std::memcpy(bytes_[address / kSegmentSpacing - 1].data() + address % kSegmentSpacing, bytes,
              size);
}

void Image::define(const std::string& symbol, uint64_t address) {
  globals_[symbol] = address;
  const auto [first, last] = unresolved_.equal_range(symbol);
  for (auto entry = first; entry != last; ++entry) apply(entry->second, address);
  unresolved_.erase(first, last);
}

void Image::apply(const Relocation& relocation, uint64_t target) {
  const auto put = [&](uint64_t value, size_t size) { write(relocation.field, &value, size); };
  if (goes_through_table(relocation.type)) {
    write(relocation.table_entry, &target, sizeof target);
    return put(relocation.table_entry + relocation.addend - relocation.field, 4);
  }
  switch (relocation.type) {
    case R_X86_64_NONE: return;
    case R_X86_64_64: return put(target + relocation.addend, 8);
    case R_X86_64_32:
    case R_X86_64_32S: return put(target + relocation.addend, 4);
    case R_X86_64_PC32:
    case R_X86_64_PLT32: return put(target + relocation.addend - relocation.field, 4);
    default: throw std::runtime_error("unknown relocation " + std::to_string(relocation.type));
  }
}

std::string Image::executable() const {
  const Elf64_Ehdr header = executable_header(object_header_, globals_.at("_start"), kSegmentCount);
  std::array<Elf64_Phdr, kSegmentCount> segments{};
  std::string file(kPageSize, '\0');
  for (size_t index = 0; index < kSegmentCount; ++index) {
    // The runtime may read a little past the end of a string.
    const uint64_t size = round_up(sizes_[index], kPageSize) + kPageSize;
    const uint64_t file_size = index == kZeros ? 0 : size;
    const uint32_t access = PF_R | (index == kCodeAndConstants ? PF_X : PF_W);
    const uint64_t address = segment_address(index);
    segments[index] = {PT_LOAD, access, file.size(), address, address, file_size, size, kPageSize};
    file.append(bytes_[index]).append(file_size - bytes_[index].size(), '\0');
  }
  std::memcpy(file.data(), &header, sizeof header);
  std::memcpy(file.data() + sizeof header, segments.data(), sizeof segments);
  return file;
}

Image load_runtime() {
  const auto installation = aot::driver::Installation::of_this_program();
  const aot::support::Temporary scratch = aot::support::Temporary::folder();
  const std::string joined = aot::support::path_in(scratch.path(), "runtime.o");
  const aot::driver::ExitStatus status = aot::driver::run(
      {{"ld", "-r", "-S", "-o", joined, installation.runtime_file("start_static.o"),
        "--whole-archive", installation.runtime_file("libatlas_rt.a")}});
  if (status != aot::driver::ExitStatus{}) throw aot::support::Error("ld -r " + status.describe());
  Image image;
  image.add_object(aot::support::read_file(joined));
  return image;
}

}  // namespace fuzz
