// Reads the input of atlas-aot or atlas-vm, once, and tells which front end it is for.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "aot/atlas/load.hpp"
#include "aot/svm/program.hpp"

namespace aot::formats {

enum class Format : uint8_t {
  Atlas77,  // Any of its forms, and text that is not recognised.
  Atto,
  SvmText,
  SvmBinary,
};

struct Input {
  Format format;
  std::string name;  // The path, or what messages call a stream.
  std::string bytes;
  bool is_file = false;

  // The paths that were read.
  std::vector<std::string> files() const;
};

// These throw support::Error.

// `path` is a file, a folder with the Atlas77 compiler's output, or `-` for stdin. Only Atlas77 can
// use `externs`.
Input read_input(const std::string& path, const std::vector<std::string>& externs = {});
Input input_from_bytes(std::string name, std::string bytes);

atlas::LoadedProgram load_atlas(Input input, const std::vector<std::string>& externs);
svm::Program load_svm(const Input& input);

}  // namespace aot::formats
