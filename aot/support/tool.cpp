#include "aot/support/tool.hpp"

#include <fmt/core.h>

#include <csignal>
#include <cstdio>
#include <new>
#include <system_error>

#include "aot/support/diagnostics.hpp"

namespace aot::support {

int run_tool(std::string_view name, const std::function<int()>& body) {
  // A write past the limit on file size then fails like any other. Unlike SIG_IGN, a handler is not
  // passed on to the programs that this one runs.
  std::signal(SIGXFSZ, [](int) {});
  try {
    return body();
  } catch (const UsageError& error) {
    report(Error(error.what()).diagnostics(), name);
    std::fputs(fmt::format("Try '{} --help'.\n", name).c_str(), stderr);
    return kBadUsageStatus;
  } catch (const Error& error) {
    report(error.diagnostics(), name);
  } catch (const std::bad_alloc&) {
    report(Error("out of memory").diagnostics(), name);
  } catch (const std::system_error& error) {
    report(Error(error.what()).diagnostics(), name);
  } catch (const std::exception& error) {
    std::fputs(fmt::format("{}: internal error: {}\n", name, error.what()).c_str(), stderr);
    return kInternalErrorStatus;
  }
  return kFailureStatus;
}

}  // namespace aot::support
