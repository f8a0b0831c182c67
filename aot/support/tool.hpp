// How atlas-aot and atlas-vm end: every failure becomes a message and an exit status.
#pragma once

#include <functional>
#include <stdexcept>
#include <string_view>

namespace aot::support {

inline constexpr int kFailureStatus = 1;        // Bad input, or a fault in the environment.
inline constexpr int kBadUsageStatus = 2;       // A UsageError.
inline constexpr int kInternalErrorStatus = 3;  // A fault in the tool itself.

// A command line that makes no sense.
class UsageError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

// Gives the status that `body` returns, or reports what it throws under the tool's name.
int run_tool(std::string_view name, const std::function<int()>& body);

}  // namespace aot::support
