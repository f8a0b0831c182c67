// One table describes each option and what it does. Options take effect from left to right, so a
// later one overrides an earlier one, as build systems expect.

#include "aot/driver/options.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <boost/program_options/options_description.hpp>
#include <boost/program_options/parsers.hpp>
#include <cstring>
#include <sstream>

#include "aot/support/spelling.hpp"

namespace aot::driver {
namespace {

namespace po = boost::program_options;

constexpr std::array kProducts = {
    kExecutable,
    Product{"obj", Form::Object, false, ".o"},
    Product{"abc", Form::Binary, false, ".abc"},
    Product{"svm-bin", Form::Binary, false, ".svm.bin"},
    Product{"listing", Form::Listing},
    Product{"ir", Form::Ir},
    Product{"asm", Form::Assembly},
    Product{"dot", Form::Dot},
};

template <typename Choices, typename NameOf = std::identity>
auto choose(std::string_view what, std::string_view given, const Choices& choices,
            NameOf name_of = {}) {
  std::string names;
  for (const auto& choice : choices) {
    const std::string_view name = std::invoke(name_of, choice);
    if (name == given) return choice;
    names += fmt::format("{}{}", names.empty() ? "" : ", ", name);
  }
  throw UsageError(fmt::format("unknown {} '{}'; expected one of: {}", what, given, names));
}

using Text = const std::string&;

void set_product(Options& options, Text name) {
  options.product = choose("kind of output", name, kProducts, &Product::name);
}

void set_level(Options& options, Text level) {
  const bool is_off = choose("optimisation level", level, std::array{"0", "2"})[0] == '0';
  options.compile.level = is_off ? codegen::opt::Level::O0 : codegen::opt::Level::O2;
}

void add_print_after(Options& options, Text stage) {
  options.compile.print_after.emplace_back(choose("pass", stage, printable_stages()));
}

bool takes_input(Action action) {
  return action < Action::Help;
}

template <Action kAction>
void set_action(Options& options, Text /*no value*/) {
  if (!takes_input(options.action)) return;
  if (takes_input(kAction) && options.action != Action::Emit && options.action != kAction) {
    throw UsageError("give only one of --check, --run and --cross-check");
  }
  options.action = kAction;
}

struct OptionRow {
  const char* names;  // `long,s`, `long` or `,s`
  const char* value_name;
  const char* help;
  void (*apply)(Options&, Text value);
};

constexpr const char* kFlag = nullptr;

// clang-format off
constexpr OptionRow kOptionRows[] = {
  {"output,o", "FILE", "write the output to FILE",
   [](Options& o, Text file) { o.output = file; }},
  {"emit", "KIND", "exe (the default), obj, abc or svm-bin; or listing, ir, asm or dot, which go "
                   "to stdout without -o", set_product},
  {",c", kFlag, "the same as --emit=obj",
   [](Options& o, Text) { set_product(o, "obj"); }},
  {",O", "LEVEL", "-O0 or -O2 (the default)", set_level},
  {",g", kFlag, "add debug information, and a backtrace to traps",
   [](Options& o, Text) { o.compile.debug_info = true; }},
  {"source-dir", "FOLDER", "with -g, tell debuggers that the listing is in FOLDER",
   [](Options& o, Text folder) { o.compile.source_folder = folder; }},
  {",s", kFlag, "strip the executable's symbols",
   [](Options& o, Text) { o.link.strip = true; }},

  {"check", kFlag, "only verify the input", set_action<Action::Check>},
  {"run", kFlag, "compile, run, and pass on the exit status", set_action<Action::Run>},
  {"cross-check", kFlag, "run the interpreter and the executable on the same stdin, and report the "
                         "first difference", set_action<Action::CrossCheck>},
  {"check-heap", kFlag, "make the executable poison freed memory, and fail if it leaks",
   [](Options& o, Text) { o.compile.check_heap = true; }},

  {"extern", "DECL", "declare a C function: 'triple(int64) -> int64'",
   [](Options& o, Text declaration) { o.externs.push_back(declaration); }},
  {",l", "NAME", "link with the library NAME",
   [](Options& o, Text name) { o.link.foreign.libraries.push_back(name); }},
  {",L", "FOLDER", "look for libraries in FOLDER",
   [](Options& o, Text folder) { o.link.foreign.folders.push_back(folder); }},
  {"linker", "NAME", "link with bfd, gold, lld, mold, or the program NAME, instead of ld",
   [](Options& o, Text name) { o.link.linker = name; }},
  {"verbose,v", kFlag, "show the link command",
   [](Options& o, Text) { o.link.verbose = true; }},

  {"explain", kFlag, "say which values keep a tag, and which allocations and checks stay in a loop",
   [](Options& o, Text) { o.explain = true; }},
  {"print-after", "PASS", "print the IR to stderr after PASS, `translate` or `all`",
   add_print_after},
  {"check-ir", kFlag, "check the IR after every pass, and prove each register allocation",
   [](Options& o, Text) { o.compile.check_ir = true; }},
  {"time-passes", kFlag, "print the time of each stage to stderr",
   [](Options& o, Text) { o.time_passes = true; }},

  {"print-runtime-dir", kFlag, "print the folder of the runtime's files",
   set_action<Action::PrintRuntimeFolder>},
  {"help,h", kFlag, "print this text", set_action<Action::Help>},
  {"version", kFlag, "print the version", set_action<Action::Version>},
};
// clang-format on

// The options are in the order of the rows.
po::options_description describe_options() {
  constexpr unsigned kLineLength = 96;
  po::options_description description("Options", kLineLength);
  for (const OptionRow& row : kOptionRows) {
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
    support::Suggestion suggestion(given.substr(0, given.find('=')));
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

void apply(Options& options, const po::option& given, const po::options_description& description) {
  const std::string value = given.value.empty() ? "" : given.value.front();
  for (size_t index = 0; index < std::size(kOptionRows); ++index) {
    if (description.options()[index]->key(given.string_key) != given.string_key) continue;
    if (kOptionRows[index].value_name != kFlag && value.empty()) {
      throw UsageError(fmt::format("the value of '{}' is empty", given.original_tokens.front()));
    }
    kOptionRows[index].apply(options, value);
  }
}

// The input is the one file that is not named like foreign code, or else the first.
void set_files(Options& options, std::vector<std::string> files) {
  if (files.empty()) throw UsageError("no input file");
  auto input = std::ranges::find_if_not(files, names_foreign_file);
  if (input == files.end()) input = files.begin();
  options.input = *input;
  files.erase(input);
  if (const auto other = std::ranges::find_if_not(files, names_foreign_file);
      other != files.end()) {
    throw UsageError(
        fmt::format("expected one input and any .o, .a or .so files, found '{}' and '{}'",
                    options.input, *other));
  }
  options.link.foreign.files = std::move(files);
}

void check_combination(const Options& options) {
  if (options.action != Action::Emit && !options.product.is_linked) {
    throw UsageError(fmt::format("--emit={} does not go with --check, --run or --cross-check",
                                 options.product.name));
  }
  if (options.action == Action::Check && options.output) {
    throw UsageError("--check writes nothing, so it takes no -o");
  }
}

}  // namespace

Options parse_options(const std::vector<std::string>& arguments) {
  const po::options_description description = describe_options();
  Options options;
  std::vector<std::string> files;
  for (const po::option& given : tokenize(arguments, description)) {
    if (given.position_key < 0) {
      apply(options, given, description);
    } else {
      files.push_back(given.value.front());
    }
  }
  if (takes_input(options.action)) {
    set_files(options, std::move(files));
    check_combination(options);
  }
  return options;
}

std::string help_text() {
  std::ostringstream text;
  text << "Usage: atlas-aot INPUT [FOREIGN.o|.a|.so ...] [-o OUTPUT] [options]\n\n"
          "Compiles Atlas77, Atto or SVM bytecode to a native executable. INPUT is one of:\n"
          "  Atlas77  what `atlas_77 build` wrote (a file or the folder), a listing, or .abc\n"
          "  Atto     bytecode (.ato)\n"
          "  SVM      text (.svm) or bytecode (.svm.bin)\n"
          "`-` is stdin or stdout.\n\n"
       << describe_options();
  return text.str();
}

}  // namespace aot::driver
