#include "aot/interpreter/files.hpp"

#include <dirent.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdio>
#include <memory>

#include "aot/interpreter/trap.hpp"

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

const char* system_path(const std::string& path) {
  if (holds_nul(path)) throw Trap(TrapKind::InputOutput, path + ": the path holds a NUL");
  return path.c_str();
}

File open_file(const std::string& path, const char* mode) {
  File file(std::fopen(system_path(path), mode));
  if (!file) throw system_trap(path);
  return file;
}

const dirent* next_entry(DIR* folder, const std::string& path) {
  errno = 0;
  const dirent* entry = readdir(folder);
  if (errno != 0) throw system_trap(path);
  return entry;
}

}  // namespace

std::string read(const std::string& path) {
  const File file = open_file(path, "rb");
  std::string bytes;
  std::array<char, BUFSIZ> chunk{};
  while (const size_t count = std::fread(chunk.data(), 1, chunk.size(), file.get())) {
    bytes.append(chunk.data(), count);
  }
  if (std::ferror(file.get())) throw system_trap(path);
  return bytes;
}

void write(const std::string& path, std::string_view bytes) {
  File file = open_file(path, "wb");
  if (std::fwrite(bytes.data(), 1, bytes.size(), file.get()) != bytes.size() ||
      std::fclose(file.release()) != 0) {
    throw system_trap(path);
  }
}

bool exists(const std::string& path) {
  return !holds_nul(path) && access(path.c_str(), F_OK) == 0;
}

void remove(const std::string& path) {
  if (unlink(system_path(path)) != 0) throw system_trap(path);
}

std::vector<std::string> list(const std::string& path) {
  const std::unique_ptr<DIR, Close> folder(opendir(system_path(path)));
  if (!folder) throw system_trap(path);
  const std::string prefix = path.ends_with('/') ? path : path + '/';
  std::vector<std::string> paths;
  while (const dirent* entry = next_entry(folder.get(), path)) {
    const std::string name = entry->d_name;
    if (name != "." && name != "..") paths.push_back(prefix + name);
  }
  std::sort(paths.begin(), paths.end());
  return paths;
}

}  // namespace aot::interpreter::files
