#include "tests/fuzz/differential/judge.hpp"

#include <fmt/core.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cctype>
#include <cerrno>
#include <cstddef>
#include <exception>
#include <optional>
#include <string_view>
#include <system_error>
#include <utility>

#include "aot/driver/compiler.hpp"
#include "aot/support/files.hpp"
#include "runtime-lib/abi.hpp"
#include "tests/fuzz/generator/generator.hpp"

namespace fuzz {
namespace {

namespace driver = aot::driver;
using codegen::opt::Level;

// For the compiler, and for each executable. An unoptimised compiler may need 5 seconds for a seed.
constexpr rlimit kProcessorSeconds{20, 21};
constexpr rlimit kFileBytes{16 << 20, 16 << 20};
constexpr rlimit kCoreBytes{0, 0};
constexpr size_t kSymptomLength = 120;

template <class Result>
Result checked(Result result) {
  if (result < 0) throw std::system_error(errno, std::generic_category());
  return result;
}

// A file in memory, which child processes share.
class MemoryFile {
 public:
  explicit MemoryFile(std::string_view bytes = {}) : descriptor_(checked(memfd_create("fuzz", 0))) {
    write(bytes);
  }
  MemoryFile(const MemoryFile&) = delete;
  MemoryFile& operator=(const MemoryFile&) = delete;
  ~MemoryFile() { close(descriptor_); }

  std::string path() const { return fmt::format("/proc/self/fd/{}", descriptor_); }
  std::string read() const { return aot::support::read_file(path()); }
  void write(std::string_view bytes) const {
    checked(pwrite(descriptor_, bytes.data(), bytes.size(), 0));
    checked(ftruncate(descriptor_, static_cast<off_t>(bytes.size())));
  }

 private:
  int descriptor_;
};

// Keeps what stays the same while a listing shrinks.
std::string without_numbers(std::string_view text) {
  std::string kept;
  for (const char character : text.substr(0, text.find('\n'))) {
    if (std::isdigit(static_cast<unsigned char>(character)) == 0) kept += character;
  }
  return kept.substr(0, kSymptomLength);
}

driver::Outcome execute(const Image& image) {
  const MemoryFile program(image.executable());
  const MemoryFile input(kInput);
  const MemoryFile output;
  const MemoryFile errors;
  const driver::ExitStatus status =
      driver::run({{program.path()}, input.path(), output.path(), errors.path()});
  return {output.read(), errors.read(), status};
}

class Comparison {
 public:
  // Each stage's name goes into `stage` before the stage starts.
  Comparison(const Image& runtime, const MemoryFile& stage) : runtime_(runtime), stage_(stage) {}

  Verdict run(const Language& language, const std::string& listing) {
    try {
      return compare_all(language, listing);
    } catch (const std::exception& error) {
      return failure(without_numbers(error.what()), error.what());
    }
  }

 private:
  Verdict compare_all(const Language& language, const std::string& listing) {
    stage_.write("loading");
    const auto source =
        driver::load_source_bytes(fmt::format("fuzz{}", language.extension), listing);
    stage_.write("interpreting");
    const std::optional<driver::Outcome> expected = language.interpret(listing);
    if (!expected) return {Verdict::Kind::Inconclusive};

    stage_.write("-O0");
    if (auto verdict = compare(*expected, build(*source, Level::O0))) return *verdict;
    stage_.write("-O2");
    Image optimised = build(*source, Level::O2);
    if (auto verdict = compare(*expected, optimised)) return *verdict;
    // The option sets this flag and changes nothing else.
    stage_.write("--check-heap");
    optimised.patch("atlas_program_info", offsetof(runtime::ProgramInfo, check_heap), 1);
    if (auto verdict = compare(*expected, optimised)) return *verdict;
    return {expected->errors.empty() ? Verdict::Kind::Finished : Verdict::Kind::Trapped};
  }

  Image build(driver::SourceProgram& source, Level level) const {
    driver::Stopwatch unread;
    Image image = runtime_;
    image.add_object(driver::Compilation(source, {.level = level, .check_ir = true}, unread)
                         .emit(driver::Form::Object));
    return image;
  }

  std::optional<Verdict> compare(const driver::Outcome& expected, const Image& image) const {
    const driver::Outcome found = execute(image);
    const std::optional<driver::Difference> difference = driver::first_difference(expected, found);
    if (!difference) return std::nullopt;
    const std::string symptom = found.status.signal != 0
                                    ? "the executable " + found.status.describe()
                                    : without_numbers("differs in " + difference->subject);
    return failure(symptom,
                   fmt::format("{}\ninterpreter: {}\nexecutable:  {}\n{}", difference->subject,
                               difference->first, difference->second, found.errors));
  }

  Verdict failure(const std::string& symptom, std::string details) const {
    return {Verdict::Kind::Failed, stage_.read() + ": " + symptom, std::move(details)};
  }

  const Image& runtime_;
  const MemoryFile& stage_;
};

}  // namespace

Verdict judge_in_this_process(const std::string& listing, const Image& runtime) {
  const MemoryFile stage;
  return Comparison(runtime, stage).run(language_named("atlas77"), listing);
}

// The child reports a byte for the kind, a line for the symptom, and then the details.
Verdict judge(const Language& language, const std::string& listing, const Image& runtime) {
  const MemoryFile stage;
  const MemoryFile report;
  const pid_t child = checked(fork());
  if (child == 0) {
    setrlimit(RLIMIT_CPU, &kProcessorSeconds);
    setrlimit(RLIMIT_FSIZE, &kFileBytes);
    setrlimit(RLIMIT_CORE, &kCoreBytes);
    const Verdict verdict = Comparison(runtime, stage).run(language, listing);
    report.write(static_cast<char>(verdict.kind) + verdict.symptom + '\n' + verdict.details);
    _exit(0);
  }

  int status = 0;
  checked(waitpid(child, &status, 0));
  const std::string text = report.read();
  if (text.empty()) {
    const driver::ExitStatus ending{WEXITSTATUS(status),
                                    WIFSIGNALED(status) ? WTERMSIG(status) : 0};
    return {Verdict::Kind::Failed, stage.read() + ": the tools' process " + ending.describe()};
  }
  const size_t newline = text.find('\n');
  return {static_cast<Verdict::Kind>(text.front()), text.substr(1, newline - 1),
          text.substr(newline + 1)};
}

}  // namespace fuzz
