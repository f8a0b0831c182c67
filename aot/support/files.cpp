// An output is written under a temporary name in its own folder, and then renamed.

#include "aot/support/files.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstring>
#include <filesystem>
#include <random>
#include <utility>

#include "aot/support/diagnostics.hpp"
#include "aot/support/temporary.hpp"

namespace aot::support {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void fail_on_file(std::string_view action, const std::string& path) {
  throw Error(fmt::format("cannot {} '{}': {}", action, path, std::strerror(errno)));
}

class Descriptor {
 public:
  explicit Descriptor(int number) : number_(number) {}
  Descriptor(const Descriptor&) = delete;
  Descriptor& operator=(const Descriptor&) = delete;
  ~Descriptor() {
    if (is_open()) close();
  }

  int number() const { return number_; }
  bool is_open() const { return number_ >= 0; }
  bool close() { return ::close(std::exchange(number_, -1)) == 0; }

 private:
  int number_;
};

void write_and_close(Descriptor file, std::string_view bytes, const std::string& name) {
  if (!file.is_open() || !write_all(file.number(), bytes) || !file.close()) {
    fail_on_file("write", name);
  }
}

void check_file_size(size_t size, size_t max_size, const std::string& name) {
  constexpr size_t kMebibyte = size_t{1} << 20;
  if (size <= max_size) return;
  const std::string limit = max_size % kMebibyte == 0 ? fmt::format("{} MiB", max_size / kMebibyte)
                                                      : count_of(max_size, "byte");
  throw Error({name}, "the file is larger than the limit of " + limit);
}

// The file that writing to `path` would change or create.
fs::path follow_links(const std::string& path) {
  constexpr int kMaxLinks = 40;
  fs::path target = path;
  for (int count = 0; count < kMaxLinks; ++count) {
    std::error_code not_a_link;
    const fs::path next = fs::read_symlink(target, not_a_link);
    if (not_a_link) return target;
    target = target.parent_path() / next;
  }
  errno = ELOOP;
  fail_on_file("write", path);
}

void replace_file(const std::string& path, std::string_view bytes, FileMode mode) {
  const fs::path target = follow_links(path);
  const mode_t permissions = mode == FileMode::Executable ? 0777 : 0666;
  int number = -1;
  Temporary temporary([&] {
    for (std::random_device random;;) {
      std::string name = target.parent_path() / fmt::format(".atlas-{:08x}", random());
      number = open(name.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, permissions);
      if (number >= 0) return name;
      if (errno != EEXIST) fail_on_file("write", path);
    }
  });
  write_and_close(Descriptor(number), bytes, path);
  if (rename(temporary.path().c_str(), target.c_str()) != 0) fail_on_file("write", path);
}

}  // namespace

std::string read_file(const std::string& path, size_t max_size) {
  const std::string name = input_name(path);
  const Descriptor file(path == kStandardStream ? dup(STDIN_FILENO)
                                                : open(path.c_str(), O_RDONLY | O_CLOEXEC));
  struct stat status {};
  if (!file.is_open() || fstat(file.number(), &status) != 0) fail_on_file("read", name);

  std::string bytes;
  if (S_ISREG(status.st_mode)) {
    check_file_size(status.st_size, max_size, name);
    bytes.reserve(status.st_size);
  }
  std::array<char, 1 << 16> buffer;
  while (const ssize_t size = read(file.number(), buffer.data(), buffer.size())) {
    if (size < 0 && errno == EINTR) continue;
    if (size < 0) fail_on_file("read", name);
    check_file_size(bytes.size() + size, max_size, name);
    bytes.append(buffer.data(), size);
  }
  return bytes;
}

void write_file(const std::string& path, std::string_view bytes, FileMode mode) {
  struct stat status {};
  if (path == kStandardStream || path == "/dev/stdout") {
    write_and_close(Descriptor(dup(STDOUT_FILENO)), bytes, "<stdout>");
  } else if (stat(path.c_str(), &status) == 0 && !S_ISREG(status.st_mode)) {
    write_and_close(Descriptor(open(path.c_str(), O_WRONLY | O_CLOEXEC)), bytes, path);
  } else {
    replace_file(path, bytes, mode);
  }
}

bool write_all(int descriptor, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t written = write(descriptor, bytes.data(), bytes.size());
    if (written < 0 && errno != EINTR) return false;
    if (written > 0) bytes.remove_prefix(written);
  }
  return true;
}

bool exists(const std::string& path) {
  return access(path.c_str(), F_OK) == 0;
}

bool is_folder(const std::string& path) {
  std::error_code ignored;
  return fs::is_directory(path, ignored);
}

bool is_same_file(const std::string& left, const std::string& right) {
  std::error_code ignored;
  return fs::is_regular_file(left, ignored) && fs::equivalent(left, right, ignored);
}

std::string input_name(const std::string& path) {
  return path == kStandardStream ? "<stdin>" : path;
}

std::string base_name(const std::string& path) {
  return fs::path(path).filename();
}

std::string with_extension(const std::string& path, std::string_view extension) {
  return fs::path(path).replace_extension(extension);
}

std::string path_in(const std::string& folder, std::string_view name) {
  return fs::path(folder) / name;
}

std::string path_beside(const std::string& path, std::string_view name) {
  return fs::path(path).replace_filename(name);
}

}  // namespace aot::support
