// A listing is read a line at a time, each by the reader of the section that it lies in.
#include "aot/atlas/listing/reader.hpp"

#include <fmt/core.h>

#include <array>
#include <map>
#include <optional>
#include <set>
#include <utility>
#include <vector>

#include "aot/atlas/limits.hpp"
#include "aot/atlas/listing/code_reader.hpp"
#include "aot/atlas/listing/constant_reader.hpp"
#include "aot/atlas/listing/externs.hpp"
#include "aot/atlas/placement.hpp"
#include "aot/support/files.hpp"
#include "aot/support/spelling.hpp"
#include "aot/support/unicode.hpp"

namespace aot::atlas {
namespace {

using support::quote;

// The entries of a section, which state their own numbers and may come in any order.
template <typename Entry>
class NumberedEntries {
 public:
  explicit NumberedEntries(std::string_view noun) : noun_(noun) {}

  size_t size() const { return entries_.size(); }

  Entry& add(const Scanner& scanner, uint32_t number, std::string_view text) {
    const auto [place, is_new] = entries_.emplace(number, Numbered{text});
    if (!is_new) {
      scanner.fail(text, fmt::format("{} {} is already defined on line {}", noun_, number,
                                     scanner.locate(place->second.number_text).line));
    }
    return place->second.entry;
  }

  void report_gaps(const Scanner& scanner, support::Diagnostics& diagnostics) const {
    uint32_t expected = 0;
    for (const auto& [number, numbered] : entries_) {
      if (number != expected) {
        diagnostics.error(scanner.locate(numbered.number_text),
                          fmt::format("{0} {1} is missing; {0}s are numbered from 0 without gaps",
                                      noun_, expected));
      }
      expected = number + 1;
    }
  }

  std::vector<Entry> take() {
    std::vector<Entry> entries;
    for (auto& [number, numbered] : entries_) entries.push_back(std::move(numbered.entry));
    return entries;
  }

 private:
  struct Numbered {
    std::string_view number_text;
    Entry entry{};
  };

  std::string_view noun_;
  std::map<uint32_t, Numbered> entries_;
};

class ListingReader {
 public:
  ListingReader(const support::SourceText& source, ListingSpans& spans)
      : source_(source), scanner_(source), spans_(spans) {}

  Module read() {
    module_.source_name = support::base_name(source_.name());
    scanner_.for_each_line(diagnostics_, [&] {
      if (scanner_.at_section()) return read_section_header();
      (this->*read_line_)();
    });
    // A line that could not be read would leave a gap too.
    if (!diagnostics_.has_errors()) {
      constants_.report_gaps(scanner_, diagnostics_);
      structs_.report_gaps(scanner_, diagnostics_);
    }
    module_.constants = constants_.take();
    module_.structs = structs_.take();
    module_.functions = functions_.take();
    code_.resolve_labels(diagnostics_);
    place_functions(module_);
    for (const auto& [index, cause] : find_misplaced_functions(module_)) {
      diagnostics_.error(SourceMap(module_, source_, spans_).function(index), cause);
    }
    diagnostics_.throw_if_any();
    return std::move(module_);
  }

 private:
  using LineReader = void (ListingReader::*)();

  // `name @n`
  struct Declaration {
    std::string name;
    std::string_view name_text;
    uint32_t number = 0;
    std::string_view number_text;
  };

  void read_section_header() {
    static constexpr std::array<std::pair<std::string_view, LineReader>, 6> kSections{{
        {".config", &ListingReader::read_setting},
        {".data", &ListingReader::read_constant},
        {".structs", &ListingReader::read_struct},
        {".externs", &ListingReader::read_foreign_function},
        {".functions", &ListingReader::read_function},
        {".text", &ListingReader::read_code},
    }};
    scanner_.word();
    const std::string_view name = scanner_.word();
    read_line_ = &ListingReader::ignore_line;
    support::Suggestion suggestion(name, support::Suggestion::Reach::Any);
    for (const auto& [known, reader] : kSections) {
      suggestion.consider(known);
      if (!support::equal_ignoring_case(name, known)) continue;
      if (!sections_.insert(known).second) {
        scanner_.fail(name, fmt::format("the listing already has a 'section {}'", known));
      }
      read_line_ = reader;
      return;
    }
    scanner_.fail(name, "unknown section " + quote(name) + suggestion.hint());
  }

  // Only the first line before any section is worth a message.
  void reject_line() {
    read_line_ = &ListingReader::ignore_line;
    scanner_.fail_expected("a section, such as 'section .text'");
  }

  void ignore_line() { scanner_.take(scanner_.rest_of_line().size()); }

  void read_code() { code_.read_line(); }

  void read_setting() {
    if (!scanner_.accept_word("USE_STANDARD_LIB")) scanner_.fail_expected("'USE_STANDARD_LIB'");
    scanner_.expect(":");
    module_.uses_standard_library = scanner_.boolean();
  }

  void read_constant() {
    const std::string_view text = scanner_.peek_word();
    const uint32_t number = scanner_.number("a constant number", kMaxConstants - 1);
    scanner_.expect("=");
    Constant constant = constant_reader_.read();
    constants_.add(scanner_, number, text) = std::move(constant);
  }

  // The compiler does not quote names, so everything before the `@` belongs to the name.
  Declaration read_declaration(std::string_view what, uint32_t limit) {
    const size_t size = scanner_.rest_of_line().find('@');
    if (scanner_.peek() != '"' && size == std::string_view::npos) {
      scanner_.fail(scanner_.before_comment(), "expected a name and its number, as in 'name @0'");
    }
    Declaration declaration;
    const std::string_view start = scanner_.rest();
    declaration.name = scanner_.name(size);
    declaration.name_text = scanner_.since(start);
    scanner_.expect("@");
    declaration.number_text = scanner_.peek_word();
    declaration.number = scanner_.number(what, limit);
    return declaration;
  }

  std::optional<uint32_t> read_count(std::string_view keyword, std::string_view what,
                                     uint32_t limit) {
    if (scanner_.at_line_end()) return std::nullopt;
    if (!scanner_.accept_word(keyword)) {
      scanner_.fail_expected(quote(keyword) + " or the end of the line");
    }
    return scanner_.number(what, limit);
  }

  void read_struct() {
    const Declaration head = read_declaration("a struct number", kMaxDeclarations - 1);
    structs_.add(scanner_, head.number, head.number_text) = {
        head.name, read_count("fields", "a field count", kMaxFields)};
  }

  void read_function() {
    check_room(functions_.size(), "functions");
    const Declaration head = read_declaration("a function number", kMaxOperand);
    FunctionDeclaration& function = functions_.add(scanner_, head.number, head.number_text);
    function = {head.name, head.number};
    spans_.functions[head.name] = scanner_.span_of(head.name_text);
    function.argument_count = read_count("args", "an argument count", kMaxArguments);
  }

  void read_foreign_function() {
    check_room(module_.externs.size(), "externs");
    const std::string_view name = scanner_.peek_word();
    ForeignFunction function = read_extern(scanner_);
    const auto [first, is_new] = extern_names_.insert(name);
    if (!is_new) {
      scanner_.fail(name, fmt::format("the extern {} is already declared on line {}", quote(name),
                                      scanner_.locate(*first).line));
    }
    module_.externs.push_back(std::move(function));
  }

  void check_room(size_t count, std::string_view plural) const {
    if (count < kMaxDeclarations) return;
    scanner_.fail(scanner_.peek_word(), support::too_many(plural, kMaxDeclarations));
  }

  const support::SourceText& source_;
  Scanner scanner_;
  ListingSpans& spans_;
  Module module_;
  support::Diagnostics diagnostics_;
  LineReader read_line_ = &ListingReader::reject_line;
  ConstantReader constant_reader_{scanner_};
  CodeReader code_{scanner_, module_, spans_};
  NumberedEntries<Constant> constants_{"constant"};
  NumberedEntries<StructType> structs_{"struct"};
  NumberedEntries<FunctionDeclaration> functions_{"function"};
  std::set<std::string_view> sections_;
  std::set<std::string_view> extern_names_;
};

}  // namespace

Module read_listing(const support::SourceText& source, ListingSpans& spans) {
  return ListingReader(source, spans).read();
}

}  // namespace aot::atlas
