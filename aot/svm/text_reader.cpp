// One pass assembles the statements and places the labels; then their uses are filled in.

#include "aot/svm/text_reader.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <string>
#include <utility>

#include "aot/support/files.hpp"
#include "aot/support/spelling.hpp"
#include "aot/support/unicode.hpp"
#include "aot/svm/statement.hpp"

namespace aot::svm {
namespace {

constexpr unsigned kSampledStatements = 50;
// Atlas77 listings have none of these.
constexpr std::string_view kTellingMnemonics[] = {"push", "mov", "reg", "type", "ext", "msp", "pc"};

// Empty if the scanner is not at `name:`.
std::string_view take_label(support::Scanner& scanner) {
  const std::string_view name = leading_name(scanner.rest());
  if (name.empty() || !scanner.rest().substr(name.size()).starts_with(':')) return {};
  scanner.take(name.size() + 1);
  return name;
}

class TextReader {
 public:
  explicit TextReader(const support::SourceText& source) : scanner_(source) {}

  std::vector<Instruction> read() {
    scanner_.for_each_line(diagnostics_, [&] { read_line(); });
    for (const LabelUse& use : assembly_.label_uses) resolve(use);
    diagnostics_.throw_if_any();
    return std::move(assembly_.code);
  }

 private:
  struct Label {
    size_t address;
    uint32_t line;
  };

  void read_line() {
    for (auto name = take_label(scanner_); !name.empty(); name = take_label(scanner_)) define(name);
    if (scanner_.at_line_end()) return;
    const std::string_view start = scanner_.rest();
    assemble_statement(scanner_, assembly_);
    check_limit(assembly_.code.size(), kMaxInstructions, "instructions", scanner_.since(start));
  }

  void define(std::string_view name) {
    const auto [label, is_new] =
        labels_.emplace(name, Label{assembly_.code.size(), scanner_.line()});
    if (!is_new) {
      scanner_.fail(name, fmt::format("the label {} is already defined on line {}",
                                      support::quote(name), label->second.line));
    }
    check_limit(labels_.size(), kMaxLabels, "labels", name);
  }

  // Past a limit, the rest of the file is not read.
  void check_limit(size_t count, size_t limit, std::string_view what, std::string_view text) {
    if (count <= limit) return;
    assembly_.label_uses.clear();
    scanner_.take(scanner_.rest().size());
    scanner_.fail(text, fmt::format("the program is past the limit of {} {}", limit, what));
  }

  void resolve(const LabelUse& use) {
    const std::string_view name = use.text.substr(1);
    const auto label = labels_.find(name);
    if (label == labels_.end()) {
      support::Suggestion suggestion(name);
      for (const auto& [known, place] : labels_) suggestion.consider(known);
      return diagnostics_.error(
          scanner_.locate(use.text),
          fmt::format("unknown label {}{}", support::quote(name), suggestion.hint()));
    }
    Instruction& instruction = assembly_.code[use.instruction];
    if (use.data_offset) {
      const std::string bytes = to_big_endian(label->second.address, size_of(Type::Usize));
      instruction.data.replace(*use.data_offset, bytes.size(), bytes);
    } else {
      instruction.number = label->second.address;
    }
  }

  support::Scanner scanner_;
  support::Diagnostics diagnostics_;
  Assembly assembly_;
  std::map<std::string_view, Label> labels_;
};

}  // namespace

bool looks_like_text(const support::SourceText& source) {
  unsigned statements = 0;
  unsigned known = 0;
  bool is_told = false;
  for (support::Scanner scanner(source);
       statements < kSampledStatements && scanner.skip_empty_lines(); scanner.skip_line()) {
    take_label(scanner);
    if (scanner.at_line_end()) continue;
    const std::string word = support::to_lower(leading_name(scanner.rest()));
    const bool is_telling = std::ranges::count(kTellingMnemonics, word) != 0;
    ++statements;
    if (is_telling || find_mnemonic(word) != nullptr) ++known;
    is_told |= is_telling;
  }
  return is_told && 2 * known > statements;
}

Program read_text(const support::SourceText& source) {
  if (source.text().empty()) throw support::Error({source.name()}, "the file is empty");
  return {support::base_name(source.name()), TextReader(source).read()};
}

}  // namespace aot::svm
