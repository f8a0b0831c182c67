#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

namespace aot::driver {

// Adds up the time that each stage of a compilation takes.
class Stopwatch {
 public:
  void time(std::string_view stage, const std::function<void()>& run);

  // A table of the stages, in the order in which they first ran.
  std::string report() const;

 private:
  struct Total {
    std::string stage;
    unsigned runs = 0;
    double milliseconds = 0;
  };

  std::vector<Total> totals_;
};

}  // namespace aot::driver
