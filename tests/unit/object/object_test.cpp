#include <elf.h>

#include <catch2/catch.hpp>
#include <cstring>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "codegen/object/byte_buffer.hpp"
#include "codegen/object/object_writer.hpp"
#include "codegen/object/source_map.hpp"

namespace codegen::object {
namespace {

using namespace std::string_view_literals;

class ElfReader {
 public:
  explicit ElfReader(std::string bytes) : bytes_(std::move(bytes)) {
    const auto header = records<Elf64_Ehdr>(bytes_).front();
    sections_ = records<Elf64_Shdr>(bytes_.substr(header.e_shoff));
    strings_ = sections_.at(header.e_shstrndx).sh_offset;
  }

  std::string contents(std::string_view name) const {
    for (const Elf64_Shdr& section : sections_) {
      if (text(section.sh_name) == name) return bytes_.substr(section.sh_offset, section.sh_size);
    }
    return "";
  }
  std::vector<Elf64_Sym> symbols(std::string_view name) const {
    auto all = records<Elf64_Sym>(contents(".symtab"));
    std::erase_if(all, [&](const Elf64_Sym& symbol) { return text(symbol.st_name) != name; });
    return all;
  }
  std::string_view section_of(std::string_view name) const {
    return text(sections_.at(symbols(name).at(0).st_shndx).sh_name);
  }
  Elf64_Sym first_target_in(const std::string& section) const {
    const auto relocation = records<Elf64_Rela>(contents(".rela" + section)).at(0);
    return records<Elf64_Sym>(contents(".symtab")).at(ELF64_R_SYM(relocation.r_info));
  }

 private:
  template <typename Record>
  static std::vector<Record> records(const std::string& bytes) {
    std::vector<Record> all(bytes.size() / sizeof(Record));
    if (!all.empty()) std::memcpy(all.data(), bytes.data(), all.size() * sizeof(Record));
    return all;
  }
  std::string_view text(uint32_t offset) const { return bytes_.c_str() + strings_ + offset; }

  std::string bytes_;
  std::vector<Elf64_Shdr> sections_;
  uint64_t strings_;
};

struct ObjectFixture {
  ir::Module module;
  MachineCode code;

  ir::FunctionId add_function(std::string name, uint32_t size) {
    ir::Function function;
    function.name = std::move(name);
    const ir::FunctionId id = module.functions.add(std::move(function));
    code.functions.push_back({id, static_cast<uint32_t>(code.bytes.size()), size, {}});
    code.bytes.resize(code.bytes.size() + size, 0x90);
    return id;
  }
  ElfReader written(const ObjectOptions& options = {}) const {
    return ElfReader(write_object(module, code, options));
  }
};

std::vector<uint32_t> bounds_of(const Scope& scope) {
  std::vector<uint32_t> bounds;
  for (const CodeRange& range : scope.ranges) bounds.insert(bounds.end(), {range.begin, range.end});
  return bounds;
}

}  // namespace

TEST_CASE("variable-length integers grow at their boundaries") {
  ByteBuffer out;
  for (const uint64_t value : {127, 128, 16384}) out.uleb(value);
  for (const int64_t value : {63, 64, -64, -65}) out.sleb(value);
  CHECK(out.view() == "\x7f\x80\x01\x80\x80\x01\x3f\xc0\x00\x40\xbf\x7f"sv);
}

TEST_CASE_METHOD(ObjectFixture, "a function does not capture calls of an import with its name") {
  add_function("first", 16);
  add_function("memcpy", 24);
  code.relocations.push_back({1, CodeRelocation::Kind::Call, -4, {}, "memcpy"});

  const ElfReader file = written();
  const Elf64_Sym own = file.symbols("memcpy").at(0);
  CHECK(own.st_info == ELF64_ST_INFO(STB_LOCAL, STT_FUNC));
  CHECK(own.st_value == 16);
  CHECK(own.st_size == 24);
  CHECK(file.first_target_in(".text").st_shndx == SHN_UNDEF);
}

TEST_CASE_METHOD(ObjectFixture, "control characters do not reach symbol names") {
  add_function(std::string("a\0b\n\x1b[&]"sv), 1);
  CHECK(written().symbols("a?b??[&]").size() == 1);
}

TEST_CASE_METHOD(ObjectFixture, "only reachable data is placed, each in its kind of section") {
  module.data.add({.name = "unused", .bytes = {1}});
  const auto blank = module.data.add({.name = "blank", .zeros = 99, .is_writable = true});
  const auto cell =
      module.data.add({.name = "cell", .pointers = {{0, blank}}, .zeros = 8, .is_writable = true});
  module.data.add(
      {.name = "root", .pointers = {{0, cell}}, .zeros = 8, .linkage = ir::Linkage::Exported});

  const ElfReader file = written();
  CHECK(file.symbols("unused").empty());
  CHECK(file.section_of("root") == ".rodata");
  CHECK(file.section_of("cell") == ".data");
  CHECK(file.section_of("blank") == ".bss");
  CHECK(ELF64_ST_BIND(file.symbols("root").at(0).st_info) == STB_GLOBAL);
  CHECK(file.first_target_in(".data").st_size == 99);
}

TEST_CASE_METHOD(ObjectFixture, "the unwind table holds the changes between frame states") {
  add_function("f", 400);
  code.functions[0].frame_states = {{1, 16, {{3, 16}}}, {301, 8, {}}};
  CHECK_THAT(written().contents(".eh_frame"), Catch::Contains("\x41\x0e\x10\x83\x02"
                                                              "\x03\x2c\x01\x0e\x08\xc3"));
}

TEST_CASE_METHOD(ObjectFixture, "an inlined call covers its code and that of calls inside it") {
  const auto outer = module.source_functions.add({"outer", 1});
  const auto middle = module.source_functions.add({"middle", 10});
  const auto inner = module.source_functions.add({"inner", 20});
  const auto in_outer = module.locations.add({outer, 2});
  const auto in_middle = module.locations.add({middle, 11, 0, in_outer});
  const auto in_inner = module.locations.add({inner, 21, 0, in_middle});
  module.functions[add_function("outer", 50)].location = in_outer;
  code.locations = {{5, in_middle}, {10, in_inner}, {20, in_outer}, {30, {}}, {40, in_inner}};

  const auto scopes = find_scopes(code.functions[0], code, module);
  REQUIRE(scopes.size() == 3);
  const Scope& middle_call = scopes[scopes[kOutermostScope].children.at(0)];
  const Scope& inner_call = scopes[middle_call.children.at(0)];
  CHECK(middle_call.call_line == 2);
  CHECK(bounds_of(middle_call) == std::vector<uint32_t>{5, 20, 40, 50});
  CHECK(inner_call.function == inner);
  CHECK(bounds_of(inner_call) == std::vector<uint32_t>{10, 20, 40, 50});

  CHECK(written().contents(".debug_info").empty());
  CHECK_THAT(written({true}).contents(".debug_info"), Catch::Contains("inner"));
}

}  // namespace codegen::object
