#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "aot/driver/installation.hpp"

namespace aot::driver {

struct ForeignCode {
  std::vector<std::string> files;      // Objects, archives and shared libraries.
  std::vector<std::string> libraries;  // As after -l.
  std::vector<std::string> folders;    // As after -L.

  bool empty() const { return files.empty() && libraries.empty(); }
};

bool names_shared_library(std::string_view path);
bool names_foreign_file(std::string_view path);

struct LinkOptions {
  std::string linker = "ld";  // bfd, gold, lld, mold, or a program.
  ForeignCode foreign{};
  bool needs_c_library = false;  // Even without foreign code.
  bool strip = false;
  bool verbose = false;
};

// Gives the bytes of the executable. It is static and linked by the linker alone, unless it needs
// the C library, which only the system's `cc` knows how to link. Failures throw Error.
std::string link_executable(std::string_view object, const LinkOptions& options,
                            const Installation& installation);

// Gives the bytes of one shared library that holds or loads the foreign code, for the interpreter.
std::string link_foreign_library(const LinkOptions& options);

}  // namespace aot::driver
