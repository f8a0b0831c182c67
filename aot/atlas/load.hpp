// From an input path to a verified program. Formats are told apart by content.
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

// `path` is a listing, an .abc file, either file of the compiler's output, their folder, a project
// folder with that output in build/, or `-` for stdin. `externs` declare foreign functions as the
// lines of `section .externs` do. Bad input throws support::Error.
LoadedProgram load(const std::string& path, const std::vector<std::string>& externs = {});

// The same for a file that has already been read.
LoadedProgram load_file(const std::string& path, std::string bytes,
                        const std::vector<std::string>& externs = {});

// The same for the contents of one file, without looking at any other. Messages call it `name`.
LoadedProgram load_bytes(const std::string& name, std::string bytes,
                         const std::vector<std::string>& externs = {});

}  // namespace aot::atlas
