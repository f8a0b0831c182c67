#include "tests/fuzz/atto/assemble.hpp"

#include <algorithm>
#include <cstdlib>
#include <map>
#include <sstream>

#include "aot/atto/opcodes.hpp"

namespace fuzz::atto {
namespace {

using aot::atto::kOpcodes;
using Words = std::vector<int32_t>;

constexpr int32_t kVariableCount = 32;

std::string int_bytes(size_t count) {
  const auto narrow = static_cast<int32_t>(count);
  return {reinterpret_cast<const char*>(&narrow), sizeof narrow};
}

std::string number_bytes(long double number) {
  constexpr size_t kUsed = 10;
  return std::string(reinterpret_cast<const char*>(&number), kUsed).append(16 - kUsed, '\0');
}

std::string code_bytes(const Words& words) {
  std::string bytes = int_bytes(words.size());
  for (const int32_t word : words) bytes += number_bytes(word);
  return bytes;
}

int32_t word_named(const std::string& name) {
  const auto* row = std::ranges::find(kOpcodes, name, &aot::atto::OpcodeInfo::name);
  return row != std::end(kOpcodes) ? static_cast<int32_t>(row - kOpcodes) : std::stoi(name);
}

// Nothing if the line pushes no constant.
std::string constant_bytes(const std::string& line, std::map<std::string, int>& labels) {
  const std::string kind = line.substr(0, line.find(' '));
  const std::string rest = line.substr(std::min(kind.size() + 1, line.size()));
  if (kind == "null") return "\1";
  if (kind == "number") return '\2' + number_bytes(std::strtold(rest.c_str(), nullptr));
  if (kind == "string") return '\3' + int_bytes(rest.size()) + rest + '\0';
  if (kind == "bool") return {'\5', static_cast<char>(rest == "1")};
  std::istringstream stream(rest);
  Lines names;
  for (std::string name; stream >> name;) names.push_back(name);
  if (kind == "offset") return '\2' + number_bytes(labels[names.at(0)] - labels[names.at(1)]);
  if (kind != "function") return "";
  Words words(names.size());
  std::ranges::transform(names, words.begin(), word_named);
  return '\6' + code_bytes(words);
}

}  // namespace

// The first round only finds the labels. Equal lines share a constant, and so a function's stack.
std::string assemble(const Lines& lines) {
  std::map<std::string, int> labels;
  std::map<std::string, int32_t> indexes;
  std::string constants;
  Words words;
  for (int round = 0; round < 2; ++round) {
    indexes.clear();
    constants.clear();
    words.clear();
    for (const std::string& line : lines) {
      if (const std::string constant = constant_bytes(line, labels); !constant.empty()) {
        const auto [entry, is_new] = indexes.emplace(line, indexes.size());
        if (is_new) constants += constant;
        words.insert(words.end(), {word_named("PUSHCONST"), entry->second});
      } else if (line.ends_with(':')) {
        labels[line.substr(0, line.size() - 1)] = static_cast<int>(words.size());
      } else if (!line.empty()) {
        words.push_back(word_named(line));
      }
    }
  }
  return std::string("\016ato\0\020\1", 7) + int_bytes(indexes.size()) + constants +
         int_bytes(kVariableCount) + code_bytes(words);
}

}  // namespace fuzz::atto
