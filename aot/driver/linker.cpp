// The linker works in a private temporary folder, so it never sees the output's name, and a failed
// or interrupted link leaves nothing behind.

#include "aot/driver/linker.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cstdio>
#include <filesystem>
#include <utility>

#include "aot/driver/process.hpp"
#include "aot/support/diagnostics.hpp"
#include "aot/support/files.hpp"
#include "aot/support/temporary.hpp"

namespace aot::driver {
namespace {

using Arguments = std::vector<std::string>;

constexpr std::array<std::string_view, 4> kLinkerFlavours = {"bfd", "gold", "lld", "mold"};

void append(Arguments& arguments, const Arguments& more) {
  arguments.insert(arguments.end(), more.begin(), more.end());
}

// Unlike a relative path, it cannot be taken for an option or a response file.
std::string absolute(const std::string& path) {
  return std::filesystem::absolute(path);
}

// Empty for a program whose name does not tell.
std::string flavour_of(const std::string& linker) {
  const std::string name = support::base_name(linker);
  for (const std::string_view flavour : kLinkerFlavours) {
    if (name.find(flavour) != std::string::npos) return std::string(flavour);
  }
  return "";
}

Arguments static_link(const std::string& object, const LinkOptions& options,
                      const Installation& installation) {
  const std::string flavour = flavour_of(options.linker);
  Arguments arguments = {options.linker == flavour ? "ld." + flavour : options.linker};
  append(arguments, {"-static", "--gc-sections", "--eh-frame-hdr", "-z", "noexecstack"});
  if (flavour == "mold") {  // It does not read SECTIONS.
    append(arguments, {"-z", "norelro", "-z", "noseparate-code"});
  } else {
    append(arguments, {"-T", installation.runtime_file("static.ld")});
  }
  append(arguments, {installation.runtime_file("start_static.o"), object,
                     installation.runtime_file("libatlas_rt.a")});
  return arguments;
}

Arguments c_compiler(const std::string& linker) {
  const std::string flavour = flavour_of(linker);
  const std::string name = support::base_name(linker);
  if (name != flavour && name != (flavour.empty() ? "ld" : "ld." + flavour)) {
    throw support::Error(fmt::format(
        "foreign code is linked through cc, which takes only ld, bfd, gold, lld or mold, not '{}'",
        linker));
  }
  Arguments arguments = {"cc"};
  if (!flavour.empty()) arguments.push_back("-fuse-ld=" + flavour);
  if (name != linker) arguments.push_back("-B" + support::path_beside(absolute(linker), ""));
  return arguments;
}

// The executable looks for shared libraries where the link found them.
void add_run_path(Arguments& arguments, const std::string& folder) {
  const bool would_be_reinterpreted = folder.find_first_of(":$") != std::string::npos;
  if (!would_be_reinterpreted) append(arguments, {"-Xlinker", "-rpath=" + folder});
}

Arguments foreign_files(const ForeignCode& foreign) {
  Arguments arguments;
  for (const std::string& file : foreign.files) {
    if (!support::exists(file)) {
      throw support::Error(fmt::format("cannot read '{}': No such file or directory", file));
    }
    arguments.push_back(absolute(file));
    if (names_shared_library(file)) {
      add_run_path(arguments, support::path_beside(absolute(file), ""));
    }
  }
  return arguments;
}

Arguments foreign_libraries(const ForeignCode& foreign) {
  Arguments arguments;
  for (const std::string& folder : foreign.folders) {
    arguments.push_back("-L" + absolute(folder));
    add_run_path(arguments, absolute(folder));
  }
  for (const std::string& name : foreign.libraries) arguments.push_back("-l" + name);
  arguments.emplace_back("-lm");
  return arguments;
}

Arguments hosted_link(const std::string& object, const LinkOptions& options,
                      const Installation& installation) {
  Arguments arguments = c_compiler(options.linker);
  append(arguments, {"-no-pie", "-Wl,--gc-sections", "-Wl,-z,noexecstack",
                     installation.runtime_file("start_hosted.o"), object,
                     installation.runtime_file("libatlas_rt.a")});
  append(arguments, foreign_files(options.foreign));
  append(arguments, foreign_libraries(options.foreign));
  return arguments;
}

[[noreturn]] void fail_to_link(const std::string& program, ExitStatus status,
                               std::string_view said) {
  std::vector<support::Diagnostic> diagnostics = {
      {.location = {},
       .message = fmt::format("linking failed: '{}' {}", program, status.describe())}};
  while (!said.empty() && diagnostics.size() <= support::Diagnostics::kMaxErrors) {
    const std::string_view line = said.substr(0, said.find('\n'));
    diagnostics.push_back({support::Severity::Note, {}, std::string(line)});
    said.remove_prefix(std::min(said.size(), line.size() + 1));
  }
  throw support::Error(std::move(diagnostics));
}

std::string run_linker(Arguments arguments, const LinkOptions& options,
                       const std::string& scratch) {
  const std::string output = absolute(support::path_in(scratch, "program"));
  const std::string log = support::path_in(scratch, "log");
  if (options.strip) arguments.emplace_back("-s");
  append(arguments, {"-o", output});
  if (options.verbose) fmt::print(stderr, "{}\n", as_typed(arguments));

  const ExitStatus status = run({.arguments = arguments, .output = log, .errors = log});
  const std::string said = support::read_file(log);
  if (status != ExitStatus{}) fail_to_link(arguments[0], status, said);
  std::fputs(said.c_str(), stderr);

  std::string linked = support::exists(output) ? support::read_file(output, SIZE_MAX) : "";
  if (linked.empty()) {
    throw support::Error(fmt::format("linking failed: '{}' wrote no output", arguments[0]));
  }
  return linked;
}

}  // namespace

bool names_shared_library(std::string_view path) {
  const size_t before_version = path.find_last_not_of(".0123456789");
  return path.substr(0, before_version + 1).ends_with(".so");
}

bool names_foreign_file(std::string_view path) {
  return path.ends_with(".o") || path.ends_with(".a") || names_shared_library(path);
}

std::string link_executable(std::string_view object, const LinkOptions& options,
                            const Installation& installation) {
  const support::Temporary scratch = support::Temporary::folder();
  const std::string object_path = absolute(support::path_in(scratch.path(), "program.o"));
  support::write_file(object_path, object);
  const bool is_hosted = options.needs_c_library || !options.foreign.empty();
  const auto arguments_of = is_hosted ? hosted_link : static_link;
  return run_linker(arguments_of(object_path, options, installation), options, scratch.path());
}

std::string link_foreign_library(const LinkOptions& options) {
  Arguments arguments = c_compiler(options.linker);
  append(arguments, {"-shared", "-Wl,--no-as-needed", "-Wl,--whole-archive"});
  append(arguments, foreign_files(options.foreign));
  arguments.emplace_back("-Wl,--no-whole-archive");
  append(arguments, foreign_libraries(options.foreign));
  return run_linker(arguments, options, support::Temporary::folder().path());
}

}  // namespace aot::driver
