// Writes the sections in order, and then fills in the header's size and checksum.

#include <string>
#include <utility>
#include <vector>

#include "aot/atlas/binary/abc.hpp"
#include "aot/atlas/binary/abc_format.hpp"

namespace aot::atlas {
namespace {

class AbcWriter {
 public:
  std::string write(const Module& module) {
    bytes_ = abc::kMagic;
    bytes_.resize(abc::kVersionOffset);
    u32(abc::kVersion);
    section(abc::kConfigTag, [&] { u8(module.uses_standard_library ? 1 : 0); });
    section(abc::kDataTag, [&] { list(module.constants); });
    section(abc::kStructsTag, [&] { list(module.structs); });
    section(abc::kExternsTag, [&] { list(module.externs); });
    section(abc::kFunctionsTag, [&] { list(module.functions); });
    section(abc::kTextTag, [&] { list(module.code); });
    section(abc::kLabelsTag, [&] { list(module.labels); });
    section(abc::kLinesTag, [&] {
      text(module.source_name);
      list(module.lines);
    });
    patch(abc::kSizeOffset, bytes_.size());
    patch(abc::kChecksumOffset, abc::checksum(bytes_));
    return std::move(bytes_);
  }

 private:
  void u8(uint8_t value) { bytes_ += static_cast<char>(value); }

  void u32(uint64_t value) {
    bytes_.resize(bytes_.size() + 4);
    patch(bytes_.size() - 4, value);
  }

  void patch(size_t offset, uint64_t value) {
    for (size_t byte = 0; byte < 4; ++byte) {
      bytes_[offset + byte] = static_cast<char>(value >> 8 * byte);
    }
  }

  void text(std::string_view value) {
    u32(value.size());
    bytes_ += value;
  }

  template <typename Body>
  void section(std::string_view tag, const Body& body) {
    bytes_ += tag;
    u32(0);
    const size_t start = bytes_.size();
    body();
    patch(start - 4, bytes_.size() - start);
  }

  template <typename Item>
  void list(const std::vector<Item>& items) {
    u32(items.size());
    for (const Item& each : items) item(each);
  }

  void item(uint32_t line) { u32(line); }
  void item(Kind kind) { u8(kind_code(kind)); }

  void item(const Constant& constant) {
    item(constant.kind);
    if (constant.kind == Kind::String) {
      text(constant.text);
    } else if (constant.kind == Kind::Array) {
      list(constant.elements);
    } else {
      u32(constant.bits);
      u32(constant.bits >> 32);
    }
  }

  void item(const StructType& type) {
    text(type.name);
    u32(type.field_count.value_or(abc::kNoCount));
  }

  void item(const ForeignFunction& function) {
    text(function.name);
    list(function.parameters);
    item(function.result);
  }

  void item(const FunctionDeclaration& function) {
    text(function.name);
    u32(function.number);
    u32(function.argument_count.value_or(abc::kNoCount));
  }

  void item(Instruction instruction) {
    u32(instruction.opcode | static_cast<uint32_t>(instruction.operand) << abc::kOperandShift);
  }

  void item(const Label& label) {
    text(label.name);
    u32(label.position);
  }

  std::string bytes_;
};

}  // namespace

std::string write_abc(const Module& module) {
  return AbcWriter().write(module);
}

}  // namespace aot::atlas
