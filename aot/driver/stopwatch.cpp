#include "aot/driver/stopwatch.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <chrono>

namespace aot::driver {

void Stopwatch::time(std::string_view stage, const std::function<void()>& run) {
  const auto start = std::chrono::steady_clock::now();
  run();
  const std::chrono::duration<double, std::milli> taken = std::chrono::steady_clock::now() - start;

  auto total = std::ranges::find(totals_, stage, &Total::stage);
  if (total == totals_.end()) total = totals_.insert(total, {std::string(stage)});
  total->runs += 1;
  total->milliseconds += taken.count();
}

std::string Stopwatch::report() const {
  double sum = 0;
  for (const Total& total : totals_) sum += total.milliseconds;

  std::string table = fmt::format("{:<28}{:>5}{:>12}{:>8}\n", "stage", "runs", "ms", "share");
  for (const auto& [stage, runs, milliseconds] : totals_) {
    table += fmt::format("{:<28}{:>5}{:>12.3f}{:>7.1f}%\n", stage, runs, milliseconds,
                         100 * milliseconds / sum);
  }
  return table + fmt::format("{:<33}{:>12.3f}\n", "total", sum);
}

}  // namespace aot::driver
