// The externs for files and folders, on bare system calls. A failure traps with the path and cause.
#include <dirent.h>
#include <fcntl.h>
#include <linux/limits.h>
#include <sys/stat.h>

#include <algorithm>
#include <cerrno>
#include <cstddef>
#include <cstdint>
#include <string_view>

#include "runtime-lib/atlas/array.hpp"
#include "runtime-lib/atlas/string.hpp"
#include "runtime-lib/atlas/traps.hpp"

namespace runtime {
namespace {

constexpr size_t kReadSize = 64 * kKiB;
constexpr int kNewFileMode = 0666;
constexpr std::string_view kInvalidText = "Invalid UTF-8";

constinit Scratch<char> encoded_path;
constinit Scratch<char> contents;
constinit Scratch<std::string_view> entry_names;

// Makes a system call whose first argument is a path.
template <class... Arguments>
int64_t call_with_path(int64_t number, String* path, Arguments... arguments) {
  const std::string_view bytes = encode_string(path, encoded_path);
  if (bytes.find('\0') != std::string_view::npos) return -EINVAL;
  char terminated[PATH_MAX];
  if (bytes.size() >= sizeof terminated) return -ENAMETOOLONG;
  copy_bytes(terminated, bytes.data(), bytes.size());
  terminated[bytes.size()] = '\0';
  return persistent_call(number, terminated, arguments...);
}

// One extern's work on one path, which a failure names.
struct FileOperation {
  std::string_view verb;
  String* path;

  [[noreturn]] void fail(std::string_view cause) const {
    trap(Trap::InputOutput, "cannot ", verb, " ", path, ": ", cause);
  }

  int64_t check(int64_t result) const {
    if (result < 0) fail(describe_failure(result));
    return result;
  }

  int open(int flags) const {
    return static_cast<int>(check(call_with_path(SYS_open, path, flags | O_CLOEXEC, kNewFileMode)));
  }

  // Some file systems report a failed write only now.
  void close(int descriptor) const {
    const int64_t result = system_call(SYS_close, descriptor);
    if (result != -EINTR) check(result);
  }

  // Fills `contents` by `read`, which is read_some or like it.
  template <class Read>
  void read_all(int flags, Read read) const {
    const int descriptor = open(flags);
    while (const int64_t size = check(read(descriptor, contents.reserve(kReadSize), kReadSize))) {
      contents.commit(size);
    }
    close(descriptor);
  }

  String* decode(std::string_view bytes) const {
    String* text = decode_string(bytes);
    if (text == nullptr) fail(kInvalidText);
    return text;
  }
};

int64_t read_entries(int descriptor, char* records, size_t capacity) {
  return persistent_call(SYS_getdents64, descriptor, records, capacity);
}

void list_names(const Scratch<char>& records) {
  for (const char* record = records.begin(); record != records.end();) {
    const std::string_view name = record + offsetof(dirent64, d_name);
    if (name != "." && name != "..") entry_names.push(name);
    record += load<uint16_t>(record + offsetof(dirent64, d_reclen));
  }
  std::ranges::sort(entry_names);
}

std::string_view join_path(String* folder, std::string_view name) {
  static constinit Scratch<char> joined;
  const std::string_view prefix = encode_string(folder, encoded_path);
  joined.clear();
  joined.append(prefix.data(), prefix.size());
  if (!prefix.ends_with('/')) joined.push('/');
  joined.append(name.data(), name.size());
  return joined.view();
}

}  // namespace

String* atlas_read_file(String* path) {
  const FileOperation operation{"read", path};
  operation.read_all(O_RDONLY, read_some);
  String* text = operation.decode(contents.view());
  contents.clear();
  return text;
}

void atlas_write_file(String* path, String* text) {
  const FileOperation operation{"write", path};
  const std::string_view bytes = encode_string(text, contents);
  const int descriptor = operation.open(O_WRONLY | O_CREAT | O_TRUNC);
  const int64_t result = write_all(descriptor, bytes);
  operation.close(descriptor);
  operation.check(result);
  contents.clear();
}

int64_t atlas_file_exists(String* path) {
  struct stat status;
  return call_with_path(SYS_stat, path, &status) == 0 ? 1 : 0;
}

void atlas_remove_file(String* path) {
  FileOperation{"remove", path}.check(call_with_path(SYS_unlink, path));
}

Array* atlas_read_dir(String* path, uint64_t header) {
  const FileOperation operation{"list", path};
  operation.read_all(O_RDONLY | O_DIRECTORY, read_entries);
  list_names(contents);
  StringArrayWriter paths(entry_names.size(), header);
  for (const std::string_view name : entry_names) {
    paths.append(operation.decode(join_path(path, name)));
  }
  entry_names.clear();
  contents.clear();
  return paths.array();
}

}  // namespace runtime
