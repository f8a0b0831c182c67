// A program that only reads files runs in the working folder. One that changes files would leave
// the second run a different world, so each run gets its own copy of that folder.

#include "aot/driver/cross_check.hpp"

#include <fmt/core.h>

#include <cstdint>
#include <filesystem>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include "aot/driver/outcome.hpp"
#include "aot/support/diagnostics.hpp"
#include "aot/support/files.hpp"
#include "aot/support/temporary.hpp"

namespace aot::driver {
namespace {

namespace fs = std::filesystem;

constexpr size_t kMaxCopiedEntries = 2000;
constexpr size_t kMaxCopiedBytes = size_t{64} << 20;

// The folders and regular files below here, parents first; none if there is too much to copy.
std::vector<fs::directory_entry> working_folder_entries() {
  std::vector<fs::directory_entry> entries;
  size_t bytes = 0;
  for (const auto& entry :
       fs::recursive_directory_iterator(".", fs::directory_options::skip_permission_denied)) {
    if (entry.is_regular_file() || entry.is_directory()) entries.push_back(entry);
    if (entry.is_regular_file()) bytes += entry.file_size();
    if (entries.size() > kMaxCopiedEntries || bytes > kMaxCopiedBytes) {
      support::report({{support::Severity::Note,
                        {},
                        "the program changes files and this folder is too large to copy, so it "
                        "runs in an empty one"}});
      return {};
    }
  }
  return entries;
}

std::map<std::string, std::string> contents_of(const fs::path& folder) {
  std::map<std::string, std::string> files;
  for (const auto& entry : fs::recursive_directory_iterator(folder)) {
    if (!entry.is_regular_file()) continue;
    files[entry.path().lexically_relative(folder)] = support::read_file(entry.path(), SIZE_MAX);
  }
  return files;
}

class Trial {
 public:
  explicit Trial(Behaviour behaviour)
      : isolates_(behaviour.changes_files),
        entries_(isolates_ ? working_folder_entries() : std::vector<fs::directory_entry>()) {
    const bool needs_input = behaviour.reads_input || behaviour.calls_foreign_code;
    add_file("stdin", needs_input ? support::read_file(support::kStandardStream, SIZE_MAX) : "");
  }

  std::string add_file(std::string_view name, std::string_view bytes) const {
    support::write_file(path_of(name), bytes, support::FileMode::Executable);
    return path_of(name);
  }

  Outcome observe(const std::string& name, std::vector<std::string> arguments) const {
    const Command command{.arguments = std::move(arguments),
                          .input = path_of("stdin"),
                          .output = path_of(name + ".stdout"),
                          .errors = path_of(name + ".stderr"),
                          .folder = isolates_ ? copy_working_folder(name + ".folder") : ""};
    Outcome outcome{.status = run(command)};
    outcome.output = support::read_file(command.output, SIZE_MAX);
    outcome.errors = support::read_file(command.errors, SIZE_MAX);
    if (isolates_) outcome.files = contents_of(command.folder);
    return outcome;
  }

 private:
  fs::path path_of(std::string_view name) const { return fs::absolute(scratch_.path()) / name; }

  std::string copy_working_folder(std::string_view name) const {
    const fs::path copy = path_of(name);
    fs::create_directory(copy);
    for (const fs::directory_entry& entry : entries_) {
      std::error_code unreadable;  // Then both runs go without it.
      if (entry.is_directory()) {
        fs::create_directory(copy / entry);
      } else {
        fs::copy_file(entry, copy / entry, unreadable);
      }
    }
    return copy;
  }

  bool isolates_;
  std::vector<fs::directory_entry> entries_;
  support::Temporary scratch_ = support::Temporary::folder();
};

void describe_difference(const Difference& difference, const Outcome& interpreted,
                         Behaviour behaviour, support::Diagnostics& diagnostics) {
  diagnostics.error({}, "the interpreter and the executable differ in " + difference.subject);
  diagnostics.note("interpreter: " + difference.first);
  diagnostics.note("executable:  " + difference.second);
  if (!interpreted.errors.empty()) {
    diagnostics.note("the interpreter said: " +
                     interpreted.errors.substr(0, interpreted.errors.find('\n')));
  }
  if (behaviour.varies_between_runs) {
    diagnostics.note("the program uses the time or random numbers, so any two runs may differ");
  }
}

}  // namespace

void cross_check(const SourceProgram& source, std::string_view executable, const LinkOptions& link,
                 const Installation& installation) {
  const Trial trial(source.behaviour());
  const ProgramFile file = source.for_interpreter();
  const std::string module = trial.add_file(fmt::format("module{}", file.extension), file.bytes);
  std::vector<std::string> interpreter = {installation.interpreter(), module};
  if (!link.foreign.empty()) {
    interpreter.push_back(trial.add_file("foreign.so", link_foreign_library(link)));
  }
  const Outcome interpreted = trial.observe("interpreted", interpreter);
  const Outcome compiled = trial.observe("compiled", {trial.add_file("program", executable)});

  support::Diagnostics diagnostics;
  if (const auto difference = first_difference(interpreted, compiled)) {
    describe_difference(*difference, interpreted, source.behaviour(), diagnostics);
  }
  diagnostics.throw_if_any();
}

}  // namespace aot::driver
