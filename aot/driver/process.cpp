#include "aot/driver/process.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <spawn.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <cctype>
#include <cerrno>
#include <csignal>
#include <cstring>

#include "aot/support/diagnostics.hpp"
#include "aot/support/files.hpp"

namespace aot::driver {
namespace {

[[noreturn]] void fail_to_run(const std::string& program, int error_number) {
  throw support::Error(fmt::format("cannot run '{}': {}", program, std::strerror(error_number)));
}

// While it lasts, the end of a child and requests to end this process wait for `next`.
class HeldSignals {
 public:
  HeldSignals() {
    std::signal(SIGCHLD, SIG_DFL);  // If it were ignored, a child would leave no status.
    sigemptyset(&held_);
    for (const int number : {SIGCHLD, SIGHUP, SIGINT, SIGQUIT, SIGTERM}) {
      struct sigaction action {};
      sigaction(number, nullptr, &action);
      if (action.sa_handler != SIG_IGN) sigaddset(&held_, number);
    }
    sigprocmask(SIG_BLOCK, &held_, &previous_);
  }
  HeldSignals(const HeldSignals&) = delete;
  HeldSignals& operator=(const HeldSignals&) = delete;
  ~HeldSignals() { sigprocmask(SIG_SETMASK, &previous_, nullptr); }

  const sigset_t& previous_mask() const { return previous_; }
  int next() const { return sigwaitinfo(&held_, nullptr); }

 private:
  sigset_t held_{};
  sigset_t previous_{};
};

std::vector<char*> argument_vector(const std::vector<std::string>& arguments) {
  std::vector<char*> pointers(arguments.size() + 1);
  std::ranges::transform(arguments, pointers.begin(),
                         [](const std::string& text) { return const_cast<char*>(text.c_str()); });
  return pointers;
}

pid_t spawn(const Command& command, const sigset_t& mask) {
  constexpr int kWriting = O_WRONLY | O_CREAT | O_APPEND;
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, command.input.c_str(), O_RDONLY, 0);
  posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, command.output.c_str(), kWriting, 0600);
  posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, command.errors.c_str(), kWriting, 0600);
  if (!command.folder.empty()) {
    posix_spawn_file_actions_addchdir_np(&actions, command.folder.c_str());
  }
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  posix_spawnattr_setsigmask(&attributes, &mask);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGMASK);

  pid_t child = 0;
  const std::vector<char*> arguments = argument_vector(command.arguments);
  const int error =
      posix_spawnp(&child, arguments[0], &actions, &attributes, &arguments[0], environ);
  posix_spawnattr_destroy(&attributes);
  posix_spawn_file_actions_destroy(&actions);
  if (error != 0) fail_to_run(command.arguments[0], error);
  return child;
}

std::string quote_for_shell(const std::string& word) {
  const auto is_plain = [](unsigned char c) {
    return std::isalnum(c) != 0 || std::strchr("+,-./:=_", c) != nullptr;
  };
  if (!word.empty() && std::ranges::all_of(word, is_plain)) return word;
  std::string quoted = "'";
  for (const char c : word) quoted += c == '\'' ? "'\\''" : std::string(1, c);
  return quoted + "'";
}

}  // namespace

std::string ExitStatus::describe() const {
  if (signal == 0) return fmt::format("exited with status {}", code);
  return fmt::format("was killed by signal {} ({})", signal, strsignal(signal));
}

ExitStatus run(const Command& command) {
  const HeldSignals signals;
  const pid_t child = spawn(command, signals.previous_mask());
  int status = 0;
  int interruption = 0;
  while (waitpid(child, &status, WNOHANG) == 0) {
    const int number = signals.next();
    if (number < 0 || number == SIGCHLD) continue;
    kill(child, interruption == 0 ? SIGTERM : SIGKILL);
    interruption = number;
  }
  if (interruption != 0) std::raise(interruption);  // It arrives when `signals` lets go.
  if (WIFSIGNALED(status)) return {.signal = WTERMSIG(status)};
  return {.code = WEXITSTATUS(status)};
}

void become(std::string_view executable, const std::string& name) {
  const int file = memfd_create("atlas-program", MFD_CLOEXEC);
  if (file < 0 || !support::write_all(file, executable)) fail_to_run(name, errno);
  fexecve(file, argument_vector({name}).data(), environ);
  fail_to_run(name, errno);
}

std::string as_typed(const std::vector<std::string>& arguments) {
  std::string line;
  for (const std::string& word : arguments) {
    line += (line.empty() ? "" : " ") + quote_for_shell(word);
  }
  return line;
}

}  // namespace aot::driver
