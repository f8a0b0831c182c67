// Deals the lines out to the listing's sections, and pools the constants.
#include "tests/fuzz/generator/atlas_listing.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <string_view>

namespace fuzz {
namespace {

class ListingWriter {
 public:
  void add(std::string_view line) {
    const std::string_view word = line.substr(0, line.find(' '));
    const std::string_view rest = line.substr(std::min(word.size() + 1, line.size()));
    if (word == "push") {
      text_ += fmt::format("\tLOAD_CONST &{:04} // {}\n", pooled(std::string(rest)), rest);
    } else if (word == "extern") {
      const size_t name = pooled(fmt::format("\"{}\"", rest));
      text_ += fmt::format("\tEXTERN_CALL &{:04} // {}\n", name, rest);
    } else if (word == "struct") {
      structs_ += fmt::format("\t{}\n", rest);
    } else if (word == "function") {
      functions_ += fmt::format("\t{}\n", rest);
      text_ += fmt::format("{}:\n", rest.substr(0, rest.find(' ')));
    } else if (!line.empty()) {
      text_.append(line.ends_with(':') ? "" : "\t").append(line).append("\n");
    }
  }

  std::string finish() const {
    return fmt::format(
        "section .data\n{}section .structs\n{}section .functions\n{}section .text\n{}", data_,
        structs_, functions_, text_);
  }

 private:
  size_t pooled(const std::string& constant) {
    const auto [entry, is_new] = pool_.try_emplace(constant, pool_.size());
    if (is_new) data_ += fmt::format("\t{:04} = {}\n", entry->second, constant);
    return entry->second;
  }

  std::map<std::string, size_t> pool_;
  std::string data_;
  std::string structs_;
  std::string functions_;
  std::string text_;
};

}  // namespace

std::string atlas_listing(const Lines& code) {
  ListingWriter writer;
  for (const std::string& line : code) writer.add(line);
  return writer.finish();
}

}  // namespace fuzz
