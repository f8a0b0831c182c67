#pragma once

#include <functional>
#include <string>

namespace aot::support {

// A file, or a folder and all in it, that is removed with this object or when a signal ends the
// process.
class Temporary {
 public:
  // `create` makes the file or folder and gives its path. No signal comes between the two.
  explicit Temporary(const std::function<std::string()>& create);
  Temporary(const Temporary&) = delete;
  Temporary& operator=(const Temporary&) = delete;
  ~Temporary();

  // A new private folder in $TMPDIR or /tmp. Throws Error if it cannot be made.
  static Temporary folder();

  const std::string& path() const { return path_; }

 private:
  static void remove_all_and_end(int signal_number);

  std::string path_;
  Temporary* older_ = nullptr;
};

}  // namespace aot::support
