#pragma once

#include <string>
#include <vector>

namespace aot::interpreter {

// Shared libraries, which stay loaded until the process ends. Failures throw support::Error.
class Libraries {
 public:
  void add_file(const std::string& path);
  // What the linker's `-l name` would find, in `folders` or the system's.
  void add_named(const std::string& name, const std::vector<std::string>& folders);

  // Looks in the libraries, the latest first, and then in the C library.
  void* find(const std::string& function) const;

 private:
  // False, with the cause in dlerror(), if it cannot.
  bool try_add(const std::string& file);

  std::vector<void*> handles_;
};

}  // namespace aot::interpreter
