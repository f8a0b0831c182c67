// Boost.Program_options cuts the arguments into options and lays out the help.

#include "aot/support/options.hpp"

#include <fmt/core.h>

#include <boost/program_options/options_description.hpp>
#include <boost/program_options/parsers.hpp>
#include <cstring>
#include <sstream>

#include "aot/support/spelling.hpp"
#include "aot/support/tool.hpp"

namespace aot::support {
namespace {

namespace po = boost::program_options;

// Its options are in the order of the table.
po::options_description description_of(const std::vector<Option>& table) {
  constexpr unsigned kLineLength = 96;
  po::options_description description("Options", kLineLength);
  for (const Option& row : table) {
    if (row.value_name == kFlag) {
      description.add_options()(row.names, row.help);
    } else {
      description.add_options()(row.names, po::value<std::string>()->value_name(row.value_name),
                                row.help);
    }
  }
  return description;
}

std::vector<po::option> tokenize(const std::vector<std::string>& arguments,
                                 const po::options_description& description) {
  namespace style = po::command_line_style;
  try {
    return po::command_line_parser(arguments)
        .options(description)
        .style(style::unix_style & ~style::allow_guessing & ~style::allow_sticky)
        .run()
        .options;
  } catch (const po::unknown_option& error) {
    const std::string given = error.get_option_name();
    Suggestion suggestion(given.substr(0, given.find('=')));
    for (const auto& option : description.options()) {
      if (!option->long_name().empty()) suggestion.consider("--" + option->long_name());
    }
    throw UsageError(fmt::format("unknown option '{}'{}", given, suggestion.hint()));
  } catch (po::error_with_option_name& error) {
    // Boost calls an option that has no long name `--x`.
    const bool is_short = error.get_option_name().size() == std::strlen("--x");
    if (is_short) error.set_prefix(style::allow_dash_for_short);
    throw UsageError(error.what());
  } catch (const po::error& error) {
    throw UsageError(error.what());
  }
}

size_t row_of(const po::option& given, const po::options_description& description) {
  size_t row = 0;
  while (description.options().at(row)->key(given.string_key) != given.string_key) ++row;
  return row;
}

}  // namespace

std::vector<std::string> apply_options(const std::vector<Option>& table,
                                       const std::vector<std::string>& arguments) {
  const po::options_description description = description_of(table);
  std::vector<std::string> others;
  for (const po::option& given : tokenize(arguments, description)) {
    const std::string value = given.value.empty() ? "" : given.value.front();
    if (given.position_key >= 0) {
      others.push_back(value);
      continue;
    }
    const Option& option = table[row_of(given, description)];
    if (option.value_name != kFlag && value.empty()) {
      throw UsageError(fmt::format("the value of '{}' is empty", given.original_tokens.front()));
    }
    option.effect(value);
  }
  return others;
}

std::string options_help(const std::vector<Option>& table) {
  std::ostringstream text;
  text << description_of(table);
  return text.str();
}

}  // namespace aot::support
