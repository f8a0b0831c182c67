// Data is placed when something first refers to it, starting from the code and the exported data,
// so whatever the optimiser left unused stays out of the file.

#include "codegen/object/object_writer.hpp"

#include <algorithm>
#include <map>
#include <queue>
#include <utility>

#include "codegen/object/debug_info.hpp"
#include "codegen/object/elf_file.hpp"
#include "codegen/object/unwind_table.hpp"

namespace codegen::object {
namespace {

uint8_t binding_of(ir::Linkage linkage) {
  return linkage == ir::Linkage::Internal ? STB_LOCAL : STB_GLOBAL;
}

uint32_t relocation_type(CodeRelocation::Kind kind) {
  return kind == CodeRelocation::Kind::Call ? R_X86_64_PLT32 : R_X86_64_32S;
}

class ModuleWriter {
 public:
  ModuleWriter(ElfFile& file, const ir::Module& module)
      : file_(file),
        module_(module),
        text_(file.add_section(".text", SHT_PROGBITS, SHF_ALLOC | SHF_EXECINSTR, kCodeAlignment)),
        constants_(file.add_section(".rodata", SHT_PROGBITS, SHF_ALLOC)),
        variables_(file.add_section(".data", SHT_PROGBITS, SHF_ALLOC | SHF_WRITE)),
        zeros_(file.add_section(".bss", SHT_NOBITS, SHF_ALLOC | SHF_WRITE)),
        data_symbols_(module.data.size()) {}

  Address text() const { return text_.start; }

  void write_code(const MachineCode& code) {
    text_.contents.append(code.bytes);
    for (const FunctionCode& placed : code.functions) {
      const ir::Function& function = module_.functions[placed.function];
      file_.add_symbol({function.name, STT_FUNC, binding_of(function.linkage), text_.index,
                        placed.offset, placed.size});
    }
    for (const CodeRelocation& field : code.relocations) {
      const Address target = field.symbol.empty() ? address_of(field.data) : import(field.symbol);
      text_.relocations.push_back(
          {field.offset, relocation_type(field.kind), target + field.addend});
    }
  }

  void write_data() {
    for (const ir::DataId id : module_.data.ids()) {
      if (module_.data[id].linkage == ir::Linkage::Exported) address_of(id);
    }
    // Resolving one pointer may place more data, and with it more pointers.
    for (; !pointers_.empty(); pointers_.pop()) {
      const auto& [section, pointer] = pointers_.front();
      const Address target = address_of(pointer.target) + pointer.addend;
      section->relocations.push_back({pointer.offset, R_X86_64_64, target});
    }
  }

 private:
  Address import(const std::string& name) {
    SymbolId& symbol = imports_[name];
    if (!symbol) symbol = file_.add_symbol({name, STT_NOTYPE, STB_GLOBAL});
    return {symbol};
  }

  // Without an id, of the code.
  Address address_of(ir::DataId id) {
    if (!id) return text_.start;
    const ir::Data& data = module_.data[id];
    if (data.linkage == ir::Linkage::External) return import(data.name);
    if (!data_symbols_[id]) data_symbols_[id] = place(data);
    return {data_symbols_[id]};
  }

  Section& section_for(const ir::Data& data) {
    if (!data.is_writable) return constants_;
    return data.bytes.empty() && data.pointers.empty() ? zeros_ : variables_;
  }

  SymbolId place(const ir::Data& data) {
    Section& section = section_for(data);
    section.alignment = std::max<uint64_t>(section.alignment, data.alignment);
    const uint64_t offset = section.type == SHT_NOBITS ? reserve(data) : copy(data, section);
    for (const ir::DataPointer& pointer : data.pointers) {
      pointers_.push({&section, {offset + pointer.offset, pointer.target, pointer.addend}});
    }
    return file_.add_symbol({data.name, STT_OBJECT, binding_of(data.linkage), section.index, offset,
                             data.bytes.size() + data.zeros});
  }

  uint64_t reserve(const ir::Data& data) {
    const uint64_t offset =
        (zeros_.reserved + data.alignment - 1) / data.alignment * data.alignment;
    zeros_.reserved = offset + data.zeros;
    return offset;
  }

  static uint64_t copy(const ir::Data& data, Section& section) {
    section.contents.align(data.alignment);
    const uint64_t offset = section.contents.size();
    section.contents.append(data.bytes);
    section.contents.zeros(data.zeros);
    return offset;
  }

  ElfFile& file_;
  const ir::Module& module_;
  Section& text_;
  Section& constants_;
  Section& variables_;
  Section& zeros_;
  IdVector<ir::DataId, SymbolId> data_symbols_;
  std::map<std::string, SymbolId> imports_;
  std::queue<std::pair<Section*, ir::DataPointer>> pointers_;  // Offsets are in the section.
};

}  // namespace

std::string write_object(const ir::Module& module, const MachineCode& code,
                         const ObjectOptions& options) {
  ElfFile file;
  // Without a file symbol, linkers record the name of the object file, which may be temporary.
  file.add_symbol({"program", STT_FILE, STB_LOCAL, SHN_ABS});

  ModuleWriter writer(file, module);
  writer.write_code(code);
  writer.write_data();
  add_unwind_table(file, code, writer.text());
  file.add_section(".note.GNU-stack");  // Without SHF_EXECINSTR: the stack is not executable.
  if (options.with_debug_info) add_debug_info(file, module, code, writer.text(), options.producer);
  return file.serialize();
}

}  // namespace codegen::object
