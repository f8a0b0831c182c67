// One compilation unit holds an abstract entry for each source function that was inlined somewhere,
// then an entry for each function in the code, with its variables and inlined calls nested inside.

#include "codegen/object/debug_info.hpp"

#include <algorithm>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include "codegen/object/dwarf.hpp"
#include "codegen/object/line_table.hpp"
#include "codegen/object/source_map.hpp"

namespace codegen::object {
namespace {

// The kinds of entry that we write, by their numbers in .debug_abbrev.
enum Entry : uint8_t {
  kEndOfChildren,
  kUnit,
  kAbstractFunction,
  kFunction,
  kInlinedCall,
  kBaseType,
  kUnion,
  kMember,
  kParameter,
  kVariable,
};

// By ir::SourceType::Encoding.
constexpr dwarf::Encoding kEncodings[] = {dwarf::kEncodingSigned, dwarf::kEncodingUnsigned,
                                          dwarf::kEncodingFloat, dwarf::kEncodingBoolean,
                                          dwarf::kEncodingUnicode};

struct Abbreviation {
  Entry entry;
  dwarf::Tag tag;
  bool has_children;
  std::vector<std::pair<dwarf::Attribute, dwarf::Form>> attributes;
};

// DebugInfoWriter writes each entry's attributes in this order.
std::vector<Abbreviation> abbreviations() {
  using namespace dwarf;
  // clang-format off
  return {
      {kUnit, kTagCompileUnit, true,
       {{kAtProducer, kFormString}, {kAtLanguage, kFormData1}, {kAtName, kFormString},
        {kAtStatementList, kFormSectionOffset},
        {kAtLowPc, kFormAddress}, {kAtHighPc, kFormUnsigned}}},
      {kAbstractFunction, kTagSubprogram, false,
       {{kAtName, kFormString}, {kAtDeclarationFile, kFormData1},
        {kAtDeclarationLine, kFormUnsigned}, {kAtInline, kFormData1}}},
      {kFunction, kTagSubprogram, true,
       {{kAtName, kFormString}, {kAtDeclarationFile, kFormData1},
        {kAtDeclarationLine, kFormUnsigned},
        {kAtLowPc, kFormAddress}, {kAtHighPc, kFormUnsigned}, {kAtFrameBase, kFormExpression}}},
      {kInlinedCall, kTagInlinedSubroutine, true,
       {{kAtAbstractOrigin, kFormReference4}, {kAtRanges, kFormSectionOffset},
        {kAtCallFile, kFormData1}, {kAtCallLine, kFormUnsigned}}},
      {kBaseType, kTagBaseType, false,
       {{kAtName, kFormString}, {kAtByteSize, kFormData1}, {kAtEncoding, kFormData1}}},
      {kUnion, kTagUnionType, true, {{kAtByteSize, kFormData1}}},
      {kMember, kTagMember, false, {{kAtName, kFormString}, {kAtType, kFormReference4}}},
      {kParameter, kTagFormalParameter, false,
       {{kAtName, kFormString}, {kAtType, kFormReference4}, {kAtLocation, kFormExpression}}},
      {kVariable, kTagVariable, false,
       {{kAtName, kFormString}, {kAtType, kFormReference4}, {kAtLocation, kFormExpression}}},
  };
  // clang-format on
}

Address add_abbreviations(ElfFile& file) {
  Section& section = file.add_section(".debug_abbrev");
  ByteBuffer& out = section.contents;
  for (const Abbreviation& abbreviation : abbreviations()) {
    out.uleb(abbreviation.entry);
    out.uleb(abbreviation.tag);
    out.u8(abbreviation.has_children);
    for (const auto& [attribute, form] : abbreviation.attributes) {
      out.uleb(attribute);
      out.uleb(form);
    }
    out.zeros(2);  // Ends the attributes.
  }
  out.u8(0);  // Ends the abbreviations.
  return section.start;
}

class DebugInfoWriter {
 public:
  DebugInfoWriter(ElfFile& file, const ir::Module& module, const MachineCode& code, Address text)
      : module_(module),
        code_(code),
        text_(text),
        abbreviations_(add_abbreviations(file)),
        lines_(add_line_table(file, module, code, text)),
        ranges_(file.add_section(".debug_ranges")),
        info_(file.add_section(".debug_info")),
        out_(info_.contents),
        abstract_entries_(module.source_functions.size()) {}

  void write_unit(std::string_view producer) {
    const size_t start = out_.begin_length();
    out_.u16(dwarf::kVersion);
    info_.append_address(R_X86_64_32, abbreviations_);
    out_.u8(dwarf::kAddressSize);

    out_.uleb(kUnit);
    out_.name(producer);
    out_.u8(dwarf::kLanguageC99);  // Debuggers know no bytecode, and C takes names as they are.
    out_.name(module_.source_name);
    info_.append_address(R_X86_64_32, lines_);
    write_extent(0, code_.bytes.size());
    for (const FunctionCode& function : code_.functions) write_function(function);
    out_.u8(kEndOfChildren);
    out_.end_length(start);
  }

 private:
  void write_function(const FunctionCode& function) {
    const IdVector<ScopeId, Scope> scopes = find_scopes(function, code_, module_);
    for (const Scope& scope : scopes) {
      if (scope.parent) write_abstract_function(scope.function);
    }
    const std::vector<ir::WatchedVariable>& watched = module_.functions[function.function].watched;
    std::vector<uint32_t> types;
    types.reserve(watched.size());
    for (const ir::WatchedVariable& variable : watched) types.push_back(write_type(variable.types));

    const ir::SourceFunctionId source = scopes[kOutermostScope].function;
    out_.uleb(kFunction);
    write_declaration(source ? module_.source_functions[source]
                             : ir::SourceFunction{module_.functions[function.function].name});
    write_extent(function.offset, function.size);
    out_.uleb(sizeof dwarf::kOpFrameAddress);
    out_.u8(dwarf::kOpFrameAddress);
    for (size_t index = 0; index < watched.size(); ++index) {
      write_variable(watched[index], types[index],
                     function.home_depth - index * dwarf::kAddressSize);
    }
    write_children(scopes);
  }

  // This and the next return the offset of the entry.
  uint32_t write_base_type(const ir::SourceType& type) {
    const auto [entry, is_new] = base_types_.try_emplace(type.name, out_.size());
    if (is_new) {
      out_.uleb(kBaseType);
      out_.name(type.name);
      out_.u8(type.size);
      out_.u8(kEncodings[static_cast<size_t>(type.encoding)]);
    }
    return entry->second;
  }

  uint32_t write_type(const std::vector<ir::SourceType>& alternatives) {
    uint8_t size = 0;
    for (const ir::SourceType& type : alternatives) {
      write_base_type(type);
      size = std::max(size, type.size);
    }
    if (alternatives.size() == 1) return base_types_[alternatives[0].name];
    const uint32_t entry = out_.size();
    out_.uleb(kUnion);
    out_.u8(size);
    for (const ir::SourceType& type : alternatives) {
      out_.uleb(kMember);
      out_.name(type.name);
      out_.u32(base_types_[type.name]);
    }
    out_.u8(kEndOfChildren);
    return entry;
  }

  void write_variable(const ir::WatchedVariable& variable, uint32_t type, int64_t depth) {
    ByteBuffer place;
    place.u8(dwarf::kOpFromFrameBase);
    place.sleb(-depth);
    if (variable.offset_in_object) {
      place.u8(dwarf::kOpDereference);
      place.u8(dwarf::kOpPlusConstant);
      place.uleb(*variable.offset_in_object);
    }
    out_.uleb(variable.is_parameter ? kParameter : kVariable);
    out_.name(variable.name);
    out_.u32(type);
    out_.uleb(place.size());
    out_.append(place.view());
  }

  void write_abstract_function(ir::SourceFunctionId function) {
    if (abstract_entries_[function] != 0) return;
    abstract_entries_[function] = out_.size();
    out_.uleb(kAbstractFunction);
    write_declaration(module_.source_functions[function]);
    out_.u8(dwarf::kInlined);
  }

  // The inlined calls, each inside its caller. It also ends the function's own entry.
  void write_children(const IdVector<ScopeId, Scope>& scopes) {
    std::vector<std::pair<ScopeId, size_t>> open = {{kOutermostScope, 0}};
    while (!open.empty()) {
      auto& [scope, written] = open.back();
      if (written == scopes[scope].children.size()) {
        out_.u8(kEndOfChildren);
        open.pop_back();
        continue;
      }
      const ScopeId child = scopes[scope].children[written++];
      write_inlined_call(scopes[child]);
      open.emplace_back(child, 0);
    }
  }

  void write_inlined_call(const Scope& scope) {
    out_.uleb(kInlinedCall);
    out_.u32(abstract_entries_[scope.function]);
    info_.append_address(R_X86_64_32, ranges_.end());
    out_.u8(dwarf::kOnlyFile);
    out_.uleb(scope.call_line);

    for (const CodeRange& range : scope.ranges) {  // From the unit's lowest address.
      ranges_.contents.u64(range.begin);
      ranges_.contents.u64(range.end);
    }
    ranges_.contents.zeros(2 * dwarf::kAddressSize);  // Ends the list.
  }

  void write_declaration(const ir::SourceFunction& function) {
    out_.name(function.name);
    out_.u8(dwarf::kOnlyFile);
    out_.uleb(function.line);
  }

  void write_extent(uint32_t offset, size_t size) {
    info_.append_address(R_X86_64_64, text_ + offset);
    out_.uleb(size);
  }

  const ir::Module& module_;
  const MachineCode& code_;
  Address text_;
  Address abbreviations_;
  Address lines_;
  Section& ranges_;
  Section& info_;
  ByteBuffer& out_;
  IdVector<ir::SourceFunctionId, uint32_t> abstract_entries_;  // Offsets; 0 until written.
  std::map<std::string, uint32_t> base_types_;
};

}  // namespace

void add_debug_info(ElfFile& file, const ir::Module& module, const MachineCode& code, Address text,
                    std::string_view producer) {
  DebugInfoWriter(file, module, code, text).write_unit(producer);
}

}  // namespace codegen::object
