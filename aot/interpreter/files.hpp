// The file system as programs see it. A failure throws an `i/o error` with the path and cause.
// Contents and names that are not UTF-8 are failures.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace aot::interpreter::files {

std::string read(const std::string& path);
void write(const std::string& path, std::string_view bytes);
bool exists(const std::string& path);  // Never fails.
void remove(const std::string& path);
// `path/name` for each entry, sorted.
std::vector<std::string> list(const std::string& path);

}  // namespace aot::interpreter::files
