// From the bytes of an input to a verified program. Formats are told apart by content. Bad input
// throws support::Error.
#pragma once

#include <string>
#include <vector>

#include "aot/atlas/module.hpp"
#include "aot/atlas/program.hpp"

namespace aot::atlas {

struct LoadedProgram {
  Module module;    // With its entry, and the argument count of every function that it reaches.
  Program program;  // Field counts that the module leaves out are still to be inferred.
  std::vector<std::string> files;  // The paths that were read, the listing or .abc file first.
};

// The path of output.atlas_asm in a folder, or in its build/.
std::string find_compiler_output(const std::string& folder);

// `bytes` were read from `path`: a listing, an .abc file, or either file of the compiler's output,
// whose other file is then read too. `externs` are as the lines of `section .externs`.
LoadedProgram load_file(const std::string& path, std::string bytes,
                        const std::vector<std::string>& externs = {});

// The same without looking at any file. Messages call the input `name`.
LoadedProgram load_bytes(const std::string& name, std::string bytes,
                         const std::vector<std::string>& externs = {});

}  // namespace aot::atlas
