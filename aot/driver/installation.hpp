// The files that come with the compiler. They are found from where it is, in the same way in the
// build tree and in an installed tree, so either may be moved.
#pragma once

#include <string>
#include <string_view>
#include <utility>

namespace aot::driver {

class Installation {
 public:
  // `prefix` holds bin/ and lib/atlas-aot/.
  explicit Installation(std::string prefix) : prefix_(std::move(prefix)) {}
  static Installation of_this_program();

  std::string runtime_folder() const { return prefix_ + "/lib/atlas-aot"; }
  // These throw Error if the file is missing.
  std::string runtime_file(std::string_view name) const;
  std::string interpreter() const;

 private:
  std::string prefix_;
};

}  // namespace aot::driver
