// The content decides, so that stdin and renamed files work. The name counts only where no format
// claims the content: then a damaged file still gets the diagnostics of its own reader.

#include "aot/formats/input.hpp"

#include <optional>
#include <string_view>
#include <utility>

#include "aot/atlas/binary/abc.hpp"
#include "aot/atlas/listing/text_format.hpp"
#include "aot/atto/reader.hpp"
#include "aot/support/files.hpp"
#include "aot/support/source_text.hpp"
#include "aot/support/unicode.hpp"
#include "aot/svm/binary.hpp"
#include "aot/svm/text_reader.hpp"

namespace aot::formats {
namespace {

// Each row has one of the two tests.
struct FormatRow {
  Format format;
  std::string_view extension;
  bool (*claims_bytes)(std::string_view) = nullptr;
  bool (*claims_text)(const support::SourceText&) = nullptr;
};

bool is_atlas_text(const support::SourceText& text) {
  const atlas::TextFormat format = atlas::format_of(text);
  return format == atlas::TextFormat::Listing || format == atlas::TextFormat::Companion;
}

// The surest signs come first.
constexpr FormatRow kFormatRows[] = {
    {.format = Format::Atlas77, .extension = ".abc", .claims_bytes = atlas::looks_like_abc},
    {.format = Format::Atto, .extension = ".ato", .claims_bytes = atto::looks_like_ato},
    {.format = Format::SvmBinary, .extension = ".svm.bin", .claims_bytes = svm::looks_like_binary},
    {.format = Format::Atlas77, .extension = ".atlas_asm", .claims_text = is_atlas_text},
    {.format = Format::SvmText, .extension = ".svm", .claims_text = svm::looks_like_text},
};

std::optional<support::SourceText> as_text(const std::string& bytes) {
  try {
    return support::SourceText("", bytes);
  } catch (const support::Error&) {
    return std::nullopt;
  }
}

[[noreturn]] void reject_binary(const std::string& name) {
  throw support::Error({name},
                       "this binary file is in no format that is known here; an SVM binary has no "
                       "header, so one that is damaged must be named *.svm.bin to be read as one");
}

Format identify(const std::string& name, const std::string& bytes) {
  const std::optional<support::SourceText> text = as_text(bytes);
  for (const FormatRow& row : kFormatRows) {
    if (row.claims_bytes ? row.claims_bytes(bytes) : text && row.claims_text(*text)) {
      return row.format;
    }
  }
  for (const FormatRow& row : kFormatRows) {
    if (support::to_lower(name).ends_with(row.extension)) return row.format;
  }
  if (text && text->text().find('\0') != std::string_view::npos) reject_binary(name);
  return Format::Atlas77;
}

}  // namespace

std::vector<std::string> Input::files() const {
  if (!is_file) return {};
  return {name};
}

Input read_input(const std::string& path, const std::vector<std::string>& externs) {
  const bool is_file = path != support::kStandardStream;
  const std::string file =
      is_file && support::is_folder(path) ? atlas::find_compiler_output(path) : path;
  Input input = input_from_bytes(support::input_name(file), support::read_file(file));
  input.is_file = is_file;
  if (input.format != Format::Atlas77 && !externs.empty()) {
    throw support::Error({input.name}, "--extern is for Atlas77, which this program is not in");
  }
  return input;
}

Input input_from_bytes(std::string name, std::string bytes) {
  const Format format = identify(name, bytes);
  return {format, std::move(name), std::move(bytes)};
}

atlas::LoadedProgram load_atlas(Input input, const std::vector<std::string>& externs) {
  const auto load = input.is_file ? atlas::load_file : atlas::load_bytes;
  return load(input.name, std::move(input.bytes), externs);
}

svm::Program load_svm(const Input& input) {
  if (input.format == Format::SvmBinary) return svm::read_binary(input.name, input.bytes);
  return svm::read_text(support::SourceText(input.name, input.bytes));
}

}  // namespace aot::formats
