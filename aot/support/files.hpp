// Reading and writing whole files. Failures throw Error, with the path and the cause.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace aot::support {

inline constexpr size_t kMaxInputSize = size_t{128} << 20;

// As a path, this stands for stdin or stdout.
inline constexpr const char* kStandardStream = "-";

std::string read_file(const std::string& path, size_t max_size = kMaxInputSize);

enum class FileMode { Data, Executable };

// Replaces a file in one step: after a failure or an interrupt the old one is still there, and
// nothing else. Follows a symbolic link, and writes straight into a device or a pipe.
void write_file(const std::string& path, std::string_view bytes, FileMode mode = FileMode::Data);
// Writes all of the bytes to an open file. False, with the cause in errno, if it cannot.
bool write_all(int descriptor, std::string_view bytes);

bool exists(const std::string& path);
bool is_folder(const std::string& path);
// Whether both paths lead to one regular file.
bool is_same_file(const std::string& left, const std::string& right);

// What messages call an input: its path, or `<stdin>`.
std::string input_name(const std::string& path);
std::string base_name(const std::string& path);
// `extension` includes its dot, or is empty.
std::string with_extension(const std::string& path, std::string_view extension);
// The file called `name` in `folder`, or beside `path`.
std::string path_in(const std::string& folder, std::string_view name);
std::string path_beside(const std::string& path, std::string_view name);

}  // namespace aot::support
