// Carries out one command line: loads, compiles and links, then writes, runs or cross-checks.

#include "aot/driver/driver.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <cstdio>
#include <memory>
#include <optional>

#include "aot/driver/cross_check.hpp"
#include "aot/driver/options.hpp"
#include "aot/driver/process.hpp"
#include "aot/support/diagnostics.hpp"
#include "aot/support/files.hpp"

namespace aot::driver {
namespace {

using support::kStandardStream;

void print_to_stdout(std::string_view text) {
  support::write_file(kStandardStream, text);
}

// Without -o, --explain is taken to ask for its report alone.
bool makes_product(const Options& options) {
  const bool only_explains = options.compile.explain && options.action == Action::Emit &&
                             options.product.is_linked && !options.output;
  return !only_explains && options.action != Action::Check;
}

// None if the executable is only to be run.
std::optional<std::string> output_path(const Options& options, const SourceProgram& source) {
  if (options.output || options.action != Action::Emit) return options.output;
  if (options.product.is_text()) return kStandardStream;
  if (options.product.is_linked) return "a.out";
  const bool is_named = options.input != kStandardStream;
  return support::with_extension(is_named ? support::base_name(source.files().front()) : "a",
                                 options.product.extension);
}

void check_output(const std::string& output, const Options& options, const SourceProgram& source) {
  if (output == kStandardStream) {
    if (options.product.is_text() || isatty(STDOUT_FILENO) == 0) return;
    throw support::Error("will not write a binary file to a terminal; name a file with -o");
  }
  std::vector<std::string> inputs = options.link.foreign.files;
  inputs.insert(inputs.end(), source.files().begin(), source.files().end());
  if (options.input == kStandardStream) inputs.emplace_back("/dev/stdin");
  for (const std::string& input : inputs) {
    if (!support::is_same_file(input, output)) continue;
    throw support::Error(
        fmt::format("the output '{}' would overwrite the input '{}'", output, input));
  }
}

void check_product(const Product& product, const Language& language) {
  if (product.form != Form::Binary || product.extension == language.binary_extension) return;
  throw support::Error(
      fmt::format("--emit={} is not for {} programs, whose binary form is an {} file", product.name,
                  language.name, language.binary_extension));
}

// On stdout, unless the program or the output needs that.
void print_explanation(const std::string& text, const Options& options,
                       const SourceProgram& source) {
  const bool runs = options.action == Action::Run || options.action == Action::CrossCheck;
  if (runs || output_path(options, source) == kStandardStream) {
    std::fputs(text.c_str(), stderr);
  } else {
    print_to_stdout(text);
  }
}

std::string make_product(Compilation& compilation, const SourceProgram& source,
                         const Options& options, Stopwatch& stopwatch) {
  check_product(options.product, source.language());
  const std::optional<std::string> output = output_path(options, source);
  if (output) check_output(*output, options, source);

  std::string product = compilation.emit(options.product.form);
  if (options.product.is_linked) {
    LinkOptions link = options.link;
    link.needs_c_library = source.behaviour().calls_foreign_code;
    stopwatch.time(
        "link", [&] { product = link_executable(product, link, Installation::of_this_program()); });
  }
  if (output) {
    using enum support::FileMode;
    support::write_file(*output, product, options.product.is_linked ? Executable : Data);
  }
  return product;
}

void process_input(const Options& options) {
  Stopwatch stopwatch;
  std::unique_ptr<SourceProgram> source;
  stopwatch.time("load", [&] { source = load_source(options.input, options.externs); });

  Compilation compilation(*source, options.compile, stopwatch);
  if (options.compile.explain) print_explanation(compilation.explanation(), options, *source);
  const std::string product =
      makes_product(options) ? make_product(compilation, *source, options, stopwatch) : "";
  if (options.time_passes) std::fputs(stopwatch.report().c_str(), stderr);

  if (options.action == Action::Run) become(product, options.input);
  if (options.action == Action::CrossCheck) {
    cross_check(*source, product, options.link, Installation::of_this_program());
  }
}

}  // namespace

void run_command_line(const std::vector<std::string>& arguments) {
  const Options options = parse_options(arguments);
  switch (options.action) {
    case Action::Help: return print_to_stdout(help_text());
    case Action::Version: return print_to_stdout(fmt::format("{}\n", name_and_version()));
    case Action::PrintRuntimeFolder:
      return print_to_stdout(Installation::of_this_program().runtime_folder() + '\n');
    default: return process_input(options);
  }
}

}  // namespace aot::driver
