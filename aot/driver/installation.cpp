#include "aot/driver/installation.hpp"

#include <fmt/core.h>

#include <filesystem>

#include "aot/support/diagnostics.hpp"
#include "aot/support/files.hpp"

namespace aot::driver {
namespace {

std::string installed(std::string path) {
  if (support::exists(path)) return path;
  throw support::Error(fmt::format(
      "'{}' is missing; atlas-aot needs the bin/ and lib/ folders that it came with", path));
}

}  // namespace

Installation Installation::of_this_program() {
  std::error_code error;
  const std::filesystem::path program = std::filesystem::read_symlink("/proc/self/exe", error);
  if (error) throw support::Error("cannot find the runtime: /proc/self/exe: " + error.message());
  return Installation(program.parent_path().parent_path());
}

std::string Installation::runtime_file(std::string_view name) const {
  return installed(support::path_in(runtime_folder(), name));
}

std::string Installation::interpreter() const {
  return installed(prefix_ + "/bin/atlas-vm");
}

}  // namespace aot::driver
