// Live temporaries form a list that a signal handler walks. The list changes only while those
// signals are blocked, and removal makes only system calls, so it is safe inside the handler.
#include "aot/support/temporary.hpp"

#include <dirent.h>
#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <cstring>

#include "aot/support/diagnostics.hpp"

namespace aot::support {
namespace {

constexpr std::array kEndingSignals{SIGHUP, SIGINT, SIGQUIT, SIGPIPE, SIGTERM, SIGXCPU, SIGXFSZ};

Temporary* newest_temporary = nullptr;
pid_t owner_of_temporaries = 0;  // A forked child must leave them alone.

sigset_t ending_signals() {
  sigset_t signals;
  sigemptyset(&signals);
  for (const int number : kEndingSignals) sigaddset(&signals, number);
  return signals;
}

class SignalsBlocked {
 public:
  SignalsBlocked() {
    const sigset_t signals = ending_signals();
    sigprocmask(SIG_BLOCK, &signals, &previous_);
  }
  SignalsBlocked(const SignalsBlocked&) = delete;
  SignalsBlocked& operator=(const SignalsBlocked&) = delete;
  ~SignalsBlocked() { sigprocmask(SIG_SETMASK, &previous_, nullptr); }

 private:
  sigset_t previous_{};
};

// A signal that is ignored, or that something else handles, stays so.
void handle_ending_signals(void (*handler)(int)) {
  for (const int number : kEndingSignals) {
    struct sigaction action {};
    if (sigaction(number, nullptr, &action) != 0 || action.sa_handler != SIG_DFL) continue;
    action.sa_handler = handler;
    action.sa_mask = ending_signals();
    sigaction(number, &action, nullptr);
  }
}

// `name` is in the folder `parent`. Symbolic links are not followed.
void remove_with_contents(int parent, const char* name) {
  const int folder = openat(parent, name, O_RDONLY | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC);
  if (folder < 0) {
    unlinkat(parent, name, 0);
    return;
  }
  fchmod(folder, S_IRWXU);  // It may be a copy of a read-only folder.
  alignas(dirent64) std::array<char, 1024> entries;
  for (ssize_t size = 0; (size = getdents64(folder, entries.data(), entries.size())) > 0;) {
    for (ssize_t offset = 0; offset < size;) {
      const auto* entry = reinterpret_cast<const dirent64*>(entries.data() + offset);
      const std::string_view entry_name = entry->d_name;
      if (entry_name != "." && entry_name != "..") remove_with_contents(folder, entry->d_name);
      offset += entry->d_reclen;
    }
  }
  close(folder);
  unlinkat(parent, name, AT_REMOVEDIR);
}

}  // namespace

Temporary::Temporary(const std::function<std::string()>& create) {
  const SignalsBlocked blocked;
  handle_ending_signals(remove_all_and_end);
  path_ = create();
  if (owner_of_temporaries == getpid()) older_ = newest_temporary;
  owner_of_temporaries = getpid();
  newest_temporary = this;
}

Temporary::~Temporary() {
  const SignalsBlocked blocked;
  remove_with_contents(AT_FDCWD, path_.c_str());
  Temporary** link = &newest_temporary;
  while (*link != nullptr && *link != this) link = &(*link)->older_;
  if (*link == this) *link = older_;
}

Temporary Temporary::folder() {
  return Temporary([] {
    const char* chosen = std::getenv("TMPDIR");
    const std::string parent = chosen != nullptr && *chosen != '\0' ? chosen : "/tmp";
    std::string path = parent + "/atlas-XXXXXX";
    if (mkdtemp(path.data()) == nullptr) {
      throw Error(fmt::format("cannot create a temporary folder in '{}': {}", parent,
                              std::strerror(errno)));
    }
    return path;
  });
}

void Temporary::remove_all_and_end(int signal_number) {
  if (owner_of_temporaries == getpid()) {
    for (const Temporary* each = newest_temporary; each != nullptr; each = each->older_) {
      remove_with_contents(AT_FDCWD, each->path_.c_str());
    }
  }
  std::signal(signal_number, SIG_DFL);
  std::raise(signal_number);
}

}  // namespace aot::support
