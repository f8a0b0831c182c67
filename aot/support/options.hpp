// A command line, described by one table. Options take effect from left to right, so a later one
// overrides an earlier one, as build systems expect.
#pragma once

#include <functional>
#include <string>
#include <vector>

namespace aot::support {

// What an option does with its value, which is empty for a flag.
using OptionEffect = std::function<void(const std::string& value)>;

struct Option {
  const char* names;       // `long,s`, `long` or `,s`
  const char* value_name;  // For the help, or kFlag.
  const char* help;
  OptionEffect effect;
};

inline constexpr const char* kFlag = nullptr;

inline OptionEffect turns_on(bool& flag) {
  return [&flag](const std::string& /*value*/) { flag = true; };
}

template <typename Text>
OptionEffect stores_in(Text& text) {
  return [&text](const std::string& value) { text = value; };
}

inline OptionEffect appends_to(std::vector<std::string>& list) {
  return [&list](const std::string& value) { list.push_back(value); };
}

// Applies the options among the arguments, and gives the other arguments. Throws UsageError.
std::vector<std::string> apply_options(const std::vector<Option>& table,
                                       const std::vector<std::string>& arguments);

// The table as --help prints it.
std::string options_help(const std::vector<Option>& table);

}  // namespace aot::support
