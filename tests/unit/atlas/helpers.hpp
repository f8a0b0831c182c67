#pragma once

#include <algorithm>
#include <catch2/catch.hpp>
#include <filesystem>
#include <string>
#include <vector>

#include "aot/atlas/load.hpp"
#include "aot/support/files.hpp"

namespace aot::atlas::testing {

inline LoadedProgram load_text(std::string text) {
  return load_bytes("test", std::move(text));
}

// A listing with the constants 0 (an int64), 1 (unit) and 2 ("println"), and this code.
inline std::string with_code(const std::string& code) {
  return "section .data\n0 = int64 : 7\n1 = ()\n2 = \"println\"\nsection .text\n" + code + '\n';
}

inline std::string repeated(const std::string& text, size_t count) {
  std::string result;
  for (size_t index = 0; index < count; ++index) result += text;
  return result;
}

// `path` is from the tests' folder.
inline std::vector<std::string> files_in(const std::string& path) {
  std::vector<std::string> paths;
  for (const auto& entry : std::filesystem::directory_iterator(TESTS_DIR "/" + path)) {
    paths.push_back(entry.path());
  }
  std::sort(paths.begin(), paths.end());
  REQUIRE_FALSE(paths.empty());
  return paths;
}

inline std::string sample(const std::string& name) {
  return support::read_file(TESTS_DIR "/unit/atlas/samples/" + name);
}

inline const Function& function_named(const Program& program, const std::string& name) {
  const auto found = std::find_if(program.functions.begin(), program.functions.end(),
                                  [&](const Function& function) { return function.name == name; });
  REQUIRE(found != program.functions.end());
  return *found;
}

}  // namespace aot::atlas::testing
