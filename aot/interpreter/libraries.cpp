#include "aot/interpreter/libraries.hpp"

#include <dlfcn.h>
#include <fmt/core.h>

#include <algorithm>

#include "aot/support/diagnostics.hpp"
#include "aot/support/files.hpp"

namespace aot::interpreter {
namespace {

constexpr int kHighestVersionTried = 9;

}  // namespace

bool Libraries::try_add(const std::string& file) {
  void* handle = dlopen(file.c_str(), RTLD_NOW | RTLD_GLOBAL);
  if (handle != nullptr) handles_.insert(handles_.begin(), handle);
  return handle != nullptr;
}

void Libraries::add_file(const std::string& path) {
  // dlopen would search the system's folders for a name without a slash.
  if (!try_add(path.find('/') == std::string::npos ? "./" + path : path)) {
    throw support::Error(fmt::format("cannot load a shared library: {}", dlerror()));
  }
}

void Libraries::add_named(const std::string& name, const std::vector<std::string>& folders) {
  std::string file = fmt::format("lib{}.so", name);
  const auto folder = std::ranges::find_if(folders, [&](const std::string& each) {
    return support::exists(support::path_in(each, file));
  });
  if (folder != folders.end()) file = support::path_in(*folder, file);
  if (try_add(file)) return;
  const std::string cause = dlerror();
  // Some of these files, libm.so among them, are linker scripts that name a numbered one.
  for (int version = kHighestVersionTried; version >= 0; --version) {
    if (try_add(fmt::format("lib{}.so.{}", name, version))) return;
  }
  throw support::Error(fmt::format("cannot load -l{}: {}", name, cause));
}

void* Libraries::find(const std::string& function) const {
  for (void* handle : handles_) {
    if (void* address = dlsym(handle, function.c_str())) return address;
  }
  if (void* address = dlsym(RTLD_DEFAULT, function.c_str())) return address;
  throw support::Error(fmt::format(
      "no library defines the foreign function '{}'; pass its .so file or -l NAME", function));
}

}  // namespace aot::interpreter
