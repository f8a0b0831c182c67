// The header tells a truncated, altered or newer file from a good one. A file can have the right
// checksum and still be made by hand, so the sections are held to all that a listing can express.
#include <fmt/core.h>

#include <algorithm>
#include <optional>
#include <set>
#include <utility>
#include <vector>

#include "aot/atlas/binary/abc.hpp"
#include "aot/atlas/binary/abc_format.hpp"
#include "aot/atlas/limits.hpp"
#include "aot/atlas/placement.hpp"
#include "aot/support/diagnostics.hpp"
#include "aot/support/unicode.hpp"

namespace aot::atlas {
namespace {

uint64_t little_endian(std::string_view bytes) {
  uint64_t value = 0;
  for (size_t index = 0; index < bytes.size(); ++index) {
    value |= uint64_t{static_cast<unsigned char>(bytes[index])} << 8 * index;
  }
  return value;
}

// Empty if the header is sound.
std::string header_fault(std::string_view bytes) {
  if (!abc::kMagic.starts_with(bytes.substr(0, abc::kMagic.size()))) {
    return "has been altered: its first bytes are wrong, as after a transfer as text";
  }
  if (bytes.size() < abc::kHeaderSize) return "is truncated: it ends inside its header";
  const uint64_t size = little_endian(bytes.substr(abc::kSizeOffset, 4));
  const uint64_t version = little_endian(bytes.substr(abc::kVersionOffset, 4));
  const bool is_intact =
      little_endian(bytes.substr(abc::kChecksumOffset, 4)) == abc::checksum(bytes);
  if (version > abc::kVersion) {
    return fmt::format("{}is from a newer version: its format is {}, and this program reads {}",
                       is_intact ? "" : "has been altered, or ", version, abc::kVersion);
  }
  if (size > bytes.size() && !is_intact) {
    return fmt::format("is truncated: it has {} of its {} bytes", bytes.size(), size);
  }
  if (size != bytes.size()) {
    return fmt::format("has been altered: it has {} bytes, but its header says {}", bytes.size(),
                       size);
  }
  if (!is_intact) return "has been altered: its checksum does not match";
  return version == abc::kVersion ? "" : "is malformed: there is no format version 0";
}

bool is_valid_scalar(Kind kind, uint64_t bits) {
  switch (kind) {
    case Kind::Unit: return bits == 0;
    case Kind::Bool: return bits <= 1;
    case Kind::Char: return support::is_scalar_value(bits);
    case Kind::NegativeWhole: return static_cast<int64_t>(bits) < 0;
    case Kind::Function: return bits <= kMaxOperand;
    default: return wrap_to(kind, bits) == bits;
  }
}

class AbcReader {
 public:
  AbcReader(const std::string& name, std::string_view bytes)
      : name_(name), file_(bytes), rest_(bytes.substr(abc::kHeaderSize)) {}

  Module read() {
    section(abc::kConfigTag, [&] { module_.uses_standard_library = flag(); });
    section(abc::kDataTag, [&] { module_.constants = constants(0); });
    section(abc::kStructsTag, [&] { repeat("structs", kMaxDeclarations, [&] { read_struct(); }); });
    section(abc::kExternsTag,
            [&] { repeat("externs", kMaxDeclarations, [&] { read_foreign(); }); });
    section(abc::kFunctionsTag,
            [&] { repeat("functions", kMaxFunctions, [&] { read_function(); }); });
    section(abc::kTextTag, [&] { repeat("instructions", kMaxInstructions, [&] { read_code(); }); });
    section(abc::kLabelsTag, [&] { repeat("labels", kMaxDeclarations, [&] { read_label(); }); });
    section(abc::kLinesTag, [&] { read_lines(); });
    require(rest_.empty(), "there are bytes after the last section");
    place_functions(module_);
    check_function_starts();
    return std::move(module_);
  }

 private:
  // Those that a listing declares, and those that only its labels name.
  static constexpr uint32_t kMaxFunctions = 2 * kMaxDeclarations;

  [[noreturn]] void fail(std::string_view cause) const {
    throw support::Error({name_}, fmt::format("the module is malformed near byte {}: {}",
                                              rest_.data() - file_.data(), cause));
  }

  void require(bool condition, std::string_view cause) const {
    if (!condition) fail(cause);
  }

  std::string_view take(size_t size) {
    require(size <= rest_.size(), "an entry runs past the end of its section");
    const std::string_view bytes = rest_.substr(0, size);
    rest_.remove_prefix(size);
    return bytes;
  }

  uint32_t u32() { return static_cast<uint32_t>(little_endian(take(4))); }

  bool flag() {
    const uint64_t value = little_endian(take(1));
    require(value <= 1, "a flag is neither 0 nor 1");
    return value != 0;
  }

  std::string_view text() {
    const std::string_view value = take(u32());
    require(support::find_invalid_utf8(value) == std::string_view::npos, "text is not UTF-8");
    return value;
  }

  Kind kind(int64_t code, KindSet allowed) const {
    const std::optional<Kind> found = kind_with_code(code);
    if (!found || !allowed.contains(*found)) fail(fmt::format("type {} is not allowed here", code));
    return *found;
  }

  Kind kind(KindSet allowed) { return kind(static_cast<uint8_t>(take(1).front()), allowed); }

  uint32_t within_limit(uint64_t count, std::string_view plural, uint32_t limit) const {
    if (count > limit) fail(support::too_many(plural, limit));
    return static_cast<uint32_t>(count);
  }

  std::optional<uint32_t> optional_count(std::string_view plural, uint32_t limit) {
    const uint32_t count = u32();
    return count == abc::kNoCount ? std::nullopt
                                  : std::optional(within_limit(count, plural, limit));
  }

  template <typename Body>
  void section(std::string_view tag, const Body& body) {
    if (!rest_.starts_with(tag)) fail(fmt::format("expected the section {}", tag));
    take(tag.size());
    const std::string_view contents = take(u32());
    const std::string_view after = rest_;
    rest_ = contents;
    body();
    require(rest_.empty(), "a section is longer than its entries");
    rest_ = after;
  }

  // Nothing is reserved ahead, so memory follows the bytes that are really there.
  template <typename Body>
  void repeat(std::string_view plural, uint32_t limit, const Body& body) {
    for (uint32_t left = within_limit(u32(), plural, limit); left != 0; --left) body();
  }

  std::vector<Constant> constants(uint32_t depth) {
    within_limit(depth, "nested lists", kMaxNesting);
    std::vector<Constant> list;
    repeat("constants", kMaxConstants, [&] { list.push_back(constant(depth)); });
    return list;
  }

  Constant constant(uint32_t depth) {
    within_limit(++constant_count_, "constants", kMaxConstants);
    Constant value{
        kind(kValueTypes | KindSet{Kind::Whole, Kind::NegativeWhole, Kind::Function, Kind::Array})};
    if (value.kind == Kind::String) {
      value.text = text();
    } else if (value.kind == Kind::Array) {
      value.elements = constants(depth + 1);
    } else {
      value.bits = little_endian(take(8));
      require(is_valid_scalar(value.kind, value.bits), "a constant does not fit its type");
    }
    return value;
  }

  void read_struct() {
    module_.structs.push_back({std::string(text()), optional_count("fields", kMaxFields)});
  }

  void read_foreign() {
    const std::string_view name = text();
    require(is_c_identifier(name), "an extern's name is not a C identifier");
    require(extern_names_.insert(name).second, "an extern is declared twice");
    ForeignFunction function{std::string(name), {}};
    repeat("parameters", kMaxArguments,
           [&] { function.parameters.push_back(kind(kForeignParameterTypes)); });
    function.result = kind(kForeignResultTypes);
    module_.externs.push_back(std::move(function));
  }

  void read_function() {
    FunctionDeclaration function{std::string(text()), u32(),
                                 optional_count("arguments", kMaxArguments)};
    require(function.number <= kMaxOperand, "a function's number does not fit 24 bits");
    require(module_.functions.empty() || module_.functions.back().number < function.number,
            "function numbers do not ascend");
    module_.functions.push_back(std::move(function));
  }

  void read_code() {
    const uint32_t word = u32();
    const auto number = static_cast<uint8_t>(word);
    const OpcodeInfo* opcode = find_opcode(number);
    if (opcode == nullptr) {
      fail(fmt::format("instruction {} has the unknown opcode {}", module_.code.size(), number));
    }
    const int32_t operand = opcode->form == OperandForm::Jump
                                ? static_cast<int32_t>(word) >> abc::kOperandShift
                                : static_cast<int32_t>(word >> abc::kOperandShift);
    require(opcode->form != OperandForm::None || operand == 0,
            "an instruction has a stray operand");
    if (opcode->form == OperandForm::Type) kind(operand, opcode->types);
    module_.code.push_back({opcode->number, operand});
  }

  void read_label() {
    const std::string_view name = text();
    const uint32_t position = u32();
    require(label_names_.insert(name).second, "a label is defined twice");
    require(position <= module_.code.size(), "a label lies past the end of the code");
    require(module_.labels.empty() || module_.labels.back().position <= position,
            "labels are not in the order of the code");
    module_.labels.push_back({std::string(name), position});
  }

  void read_lines() {
    module_.source_name = take(u32());
    require(module_.source_name.find_first_of(std::string_view("/\0", 2)) == std::string::npos,
            "the listing's name is not a file name");
    repeat("lines", kMaxInstructions, [&] { module_.lines.push_back(u32()); });
    require(module_.lines.empty() || module_.lines.size() == module_.code.size(),
            "the numbers of lines and instructions differ");
  }

  void check_function_starts() const {
    const std::vector<MisplacedFunction> misplaced = find_misplaced_functions(module_);
    if (!misplaced.empty()) fail(misplaced.front().cause);
    require(find_entry(module_).has_value(), "there is no function 'main'");
  }

  const std::string& name_;
  std::string_view file_;
  std::string_view rest_;
  Module module_;
  uint32_t constant_count_ = 0;
  std::set<std::string_view> extern_names_;
  std::set<std::string_view> label_names_;
};

}  // namespace

// Either the letters of the magic are right as far as the file goes, or all but one of its bytes.
bool looks_like_abc(std::string_view bytes) {
  constexpr size_t kUpToLineBreaks = abc::kMagic.find('\r');
  size_t matches = 0;
  for (size_t index = 0; index < std::min(bytes.size(), abc::kMagic.size()); ++index) {
    if (bytes[index] == abc::kMagic[index]) ++matches;
  }
  return !bytes.empty() && (abc::kMagic.starts_with(bytes.substr(0, kUpToLineBreaks)) ||
                            matches == abc::kMagic.size() - 1);
}

Module read_abc(const std::string& name, std::string_view bytes) {
  const std::string fault = header_fault(bytes);
  if (!fault.empty()) throw support::Error({name}, "the module " + fault);
  return AbcReader(name, bytes).read();
}

}  // namespace aot::atlas
