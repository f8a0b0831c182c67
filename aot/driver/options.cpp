// One table lists the options. What is left of the command line is the input and foreign code.

#include "aot/driver/options.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <functional>
#include <string_view>
#include <utility>

#include "aot/support/options.hpp"
#include "aot/support/tool.hpp"

namespace aot::driver {
namespace {

using support::UsageError;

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

Product product_named(std::string_view name) {
  return choose("kind of output", name, kProducts, &Product::name);
}

codegen::opt::Level level_named(std::string_view name) {
  using codegen::opt::Level;
  using Row = std::pair<std::string_view, Level>;
  constexpr std::array kLevels{Row{"0", Level::O0}, Row{"2", Level::O2}};
  return choose("optimisation level", name, kLevels, &Row::first).second;
}

bool takes_input(Action action) {
  return action < Action::Help;
}

// The first action that takes no input, such as --help, wins over all others.
void set_action(Options& options, Action action) {
  if (!takes_input(options.action)) return;
  if (takes_input(action) && options.action != Action::Emit && options.action != action) {
    throw UsageError("give only one of --check, --run and --cross-check");
  }
  options.action = action;
}

std::vector<support::Option> option_table(Options& options) {
  using support::appends_to, support::kFlag, support::stores_in, support::turns_on;
  using Text = const std::string&;
  const auto asks_for = [&options](Action action) {
    return [&options, action](Text) { set_action(options, action); };
  };
  CompileOptions& compile = options.compile;
  LinkOptions& link = options.link;
  // clang-format off
  return {
    {"output,o", "FILE", "write the output to FILE", stores_in(options.output)},
    {"emit", "KIND", "exe (the default), obj, abc or svm-bin; or listing, ir, asm or dot, which go "
                     "to stdout without -o",
     [&](Text name) { options.product = product_named(name); }},
    {",c", kFlag, "the same as --emit=obj", [&](Text) { options.product = product_named("obj"); }},
    {",O", "LEVEL", "-O0 or -O2 (the default)",
     [&](Text name) { compile.level = level_named(name); }},
    {",g", kFlag, "add debug information, and a backtrace to traps", turns_on(compile.debug_info)},
    {"source-dir", "FOLDER", "with -g, tell debuggers that the listing is in FOLDER",
     stores_in(compile.source_folder)},
    {",s", kFlag, "strip the executable's symbols", turns_on(link.strip)},

    {"check", kFlag, "only verify the input", asks_for(Action::Check)},
    {"run", kFlag, "compile, run, and pass on the exit status", asks_for(Action::Run)},
    {"cross-check", kFlag, "run the interpreter and the executable on the same stdin, and report "
                           "the first difference", asks_for(Action::CrossCheck)},
    {"check-heap", kFlag, "make the executable poison freed memory, and fail if it leaks",
     turns_on(compile.check_heap)},

    {"extern", "DECL", "declare a C function: 'triple(int64) -> int64'",
     appends_to(options.externs)},
    {",l", "NAME", "link with the library NAME", appends_to(link.foreign.libraries)},
    {",L", "FOLDER", "look for libraries in FOLDER", appends_to(link.foreign.folders)},
    {"linker", "NAME", "link with bfd, gold, lld, mold, or the program NAME, instead of ld",
     stores_in(link.linker)},
    {"verbose,v", kFlag, "show the link command", turns_on(link.verbose)},

    {"explain", kFlag, "say which values keep a tag, and which allocations and checks stay in a "
                       "loop", turns_on(compile.explain)},
    {"print-after", "PASS", "print the IR to stderr after PASS, `translate` or `all`",
     [&](Text name) { compile.print_after.emplace_back(choose("pass", name, printable_stages())); }},
    {"check-ir", kFlag, "check the IR after every pass, and prove each register allocation",
     turns_on(compile.check_ir)},
    {"time-passes", kFlag, "print the time of each stage to stderr", turns_on(options.time_passes)},

    {"print-runtime-dir", kFlag, "print the folder of the runtime's files",
     asks_for(Action::PrintRuntimeFolder)},
    {"help,h", kFlag, "print this text", asks_for(Action::Help)},
    {"version", kFlag, "print the version", asks_for(Action::Version)},
  };
  // clang-format on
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
  Options options;
  std::vector<std::string> files = support::apply_options(option_table(options), arguments);
  if (takes_input(options.action)) {
    set_files(options, std::move(files));
    check_combination(options);
  }
  return options;
}

std::string help_text() {
  Options unused;
  return "Usage: atlas-aot INPUT [FOREIGN.o|.a|.so ...] [-o OUTPUT] [options]\n\n"
         "Compiles Atlas77, Atto or SVM bytecode to a native executable. INPUT is one of:\n"
         "  Atlas77  what `atlas_77 build` wrote (a file or the folder), a listing, or .abc\n"
         "  Atto     bytecode (.ato)\n"
         "  SVM      text (.svm) or bytecode (.svm.bin)\n"
         "`-` is stdin or stdout.\n\n" +
         support::options_help(option_table(unused));
}

}  // namespace aot::driver
