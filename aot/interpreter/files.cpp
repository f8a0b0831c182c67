#include "aot/interpreter/files.hpp"

#include <dirent.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdio>
#include <cstring>
#include <memory>

#include "aot/interpreter/trap.hpp"
#include "runtime-lib/text/utf8.hpp"

namespace aot::interpreter::files {
namespace {

struct Close {
  void operator()(std::FILE* file) const { std::fclose(file); }
  void operator()(DIR* folder) const { closedir(folder); }
};
using File = std::unique_ptr<std::FILE, Close>;

bool holds_nul(const std::string& path) {
  return path.find('\0') != std::string::npos;
}

// One operation on one path, which a failure names.
class PathOperation {
 public:
  PathOperation(std::string_view verb, const std::string& path)
      : action_(std::string(verb) + " \"" + path + '"') {
    if (holds_nul(path)) throw io_trap(action_, std::strerror(EINVAL));
  }

  // The cause of a failure is in errno.
  void check(bool succeeded) const {
    if (!succeeded) throw system_trap(action_);
  }

  void check_text(std::string_view bytes) const {
    if (!runtime::text::count_code_points(bytes)) throw io_trap(action_, "Invalid UTF-8");
  }

 private:
  std::string action_;
};

const dirent* next_entry(DIR* folder, const PathOperation& operation) {
  errno = 0;
  const dirent* entry = readdir(folder);
  operation.check(errno == 0);
  return entry;
}

}  // namespace

std::string read(const std::string& path) {
  const PathOperation operation("read", path);
  const File file(std::fopen(path.c_str(), "rb"));
  operation.check(file != nullptr);
  std::string bytes;
  std::array<char, BUFSIZ> chunk{};
  while (const size_t count = std::fread(chunk.data(), 1, chunk.size(), file.get())) {
    bytes.append(chunk.data(), count);
  }
  operation.check(std::ferror(file.get()) == 0);
  operation.check_text(bytes);
  return bytes;
}

void write(const std::string& path, std::string_view bytes) {
  const PathOperation operation("write", path);
  File file(std::fopen(path.c_str(), "wb"));
  operation.check(file != nullptr);
  operation.check(std::fwrite(bytes.data(), 1, bytes.size(), file.get()) == bytes.size());
  operation.check(std::fclose(file.release()) == 0);
}

bool exists(const std::string& path) {
  return !holds_nul(path) && access(path.c_str(), F_OK) == 0;
}

void remove(const std::string& path) {
  const PathOperation operation("remove", path);
  operation.check(unlink(path.c_str()) == 0);
}

std::vector<std::string> list(const std::string& path) {
  const PathOperation operation("list", path);
  const std::unique_ptr<DIR, Close> folder(opendir(path.c_str()));
  operation.check(folder != nullptr);
  const std::string prefix = path.ends_with('/') ? path : path + '/';
  std::vector<std::string> paths;
  while (const dirent* entry = next_entry(folder.get(), operation)) {
    const std::string name = entry->d_name;
    operation.check_text(name);
    if (name != "." && name != "..") paths.push_back(prefix + name);
  }
  std::sort(paths.begin(), paths.end());
  return paths;
}

}  // namespace aot::interpreter::files
