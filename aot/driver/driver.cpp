// Carries out one command line: loads, compiles and links, then writes, runs or cross-checks. Every
// failure ends here, as a message and an exit status.

#include "aot/driver/driver.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <csignal>

#include "aot/driver/cross_check.hpp"
#include "aot/driver/options.hpp"
#include "aot/driver/process.hpp"
#include "aot/support/diagnostics.hpp"
#include "aot/support/files.hpp"

namespace aot::driver {
namespace {

constexpr std::string_view kProgramName = "atlas-aot";

enum Status : int { kSuccess, kFailure, kBadUsage, kInternalError };

// None if the executable is only to be run.
std::optional<std::string> output_path(const Options& options, const SourceProgram& source) {
  if (options.output || options.action != Action::Emit) return options.output;
  if (options.product.is_text()) return std::string(support::kStandardStream);
  if (options.product.is_linked) return "a.out";
  const bool is_named = options.input != support::kStandardStream;
  return support::with_extension(is_named ? support::base_name(source.files().front()) : "a",
                                 options.product.extension);
}

void check_output(const std::string& output, const Options& options, const SourceProgram& source) {
  if (output == support::kStandardStream) {
    if (options.product.is_text() || isatty(STDOUT_FILENO) == 0) return;
    throw support::Error("will not write a binary file to a terminal; name a file with -o");
  }
  std::vector<std::string> inputs = options.link.foreign.files;
  inputs.insert(inputs.end(), source.files().begin(), source.files().end());
  if (options.input == support::kStandardStream) inputs.emplace_back("/dev/stdin");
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

std::string build(SourceProgram& source, const Options& options, Stopwatch& stopwatch) {
  check_product(options.product, source.language());
  const std::optional<std::string> output = output_path(options, source);
  if (output) check_output(*output, options, source);

  std::string product = compile(source, options.product.form, options.compile, stopwatch);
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

// On stdout, unless that is taken.
void print_explanation(SourceProgram& source, const Options& options) {
  Stopwatch untimed;
  const std::string text = compile(source, Form::Explanation, {options.compile.level}, untimed);
  const bool runs = options.action == Action::Run || options.action == Action::CrossCheck;
  if (runs || output_path(options, source) == support::kStandardStream) {
    std::fputs(text.c_str(), stderr);
  } else {
    support::write_file(std::string(support::kStandardStream), text);
  }
}

bool builds_nothing(const Options& options) {
  const bool only_explains = options.explain && options.action == Action::Emit &&
                             options.product.is_linked && !options.output;
  return only_explains || options.action == Action::Check;
}

void process_input(const Options& options) {
  Stopwatch stopwatch;
  std::unique_ptr<SourceProgram> source;
  stopwatch.time("load", [&] { source = load_source(options.input, options.externs); });
  if (options.explain) print_explanation(*source, options);
  const std::string product = builds_nothing(options) ? "" : build(*source, options, stopwatch);
  if (options.time_passes) std::fputs(stopwatch.report().c_str(), stderr);

  if (options.action == Action::Run) become(product, options.input);
  if (options.action == Action::CrossCheck) {
    cross_check(*source, product, options.link, Installation::of_this_program());
  }
}

void perform(const Options& options) {
  const auto print = [](std::string_view text, std::string_view end = "\n") {
    support::write_file(std::string(support::kStandardStream), fmt::format("{}{}", text, end));
  };
  switch (options.action) {
    case Action::Help: return print(help_text(), "");
    case Action::Version: return print(name_and_version());
    case Action::PrintRuntimeFolder: return print(Installation::of_this_program().runtime_folder());
    default: return process_input(options);
  }
}

int fail(Status status, std::string message) {
  support::report(support::Error(std::move(message)), kProgramName);
  return status;
}

}  // namespace

int run_command_line(const std::vector<std::string>& arguments) {
  // A write past the limit on file size then fails like any other. Unlike SIG_IGN, a handler is not
  // passed on to the programs that this one runs.
  std::signal(SIGXFSZ, [](int) {});
  try {
    perform(parse_options(arguments));
    return kSuccess;
  } catch (const UsageError& error) {
    fail(kBadUsage, error.what());
    fmt::print(stderr, "Try '{} --help'.\n", kProgramName);
    return kBadUsage;
  } catch (const support::Error& error) {
    support::report(error, kProgramName);
    return kFailure;
  } catch (const std::bad_alloc&) {
    return fail(kFailure, "out of memory");
  } catch (const std::logic_error& error) {
    fmt::print(stderr, "{}: internal error: {}\n", kProgramName, error.what());
    return kInternalError;
  } catch (const std::exception& error) {
    return fail(kFailure, error.what());
  }
}

}  // namespace aot::driver
