// atlas-fuzz: compares the compiler with the interpreter on generated programs.

#include <fmt/core.h>

#include <boost/program_options.hpp>
#include <cstdint>
#include <cstdio>
#include <exception>
#include <iostream>
#include <map>
#include <string>
#include <utility>

#include "aot/support/files.hpp"
#include "tests/fuzz/differential/judge.hpp"
#include "tests/fuzz/generator/generator.hpp"
#include "tests/fuzz/generator/shrink.hpp"

namespace {

namespace po = boost::program_options;
using fuzz::Verdict;

// With more than this, a run would pass while it proved little.
constexpr uint64_t kMaxInconclusivePercent = 10;
constexpr uint64_t kFewestSeedsForShare = 100;

struct Plan {
  std::string language = "atlas77";
  uint64_t first = 0;
  uint64_t count = 1;
  unsigned shrinks_per_symptom = 1;
  std::string folder = ".";
};

class Campaign {
 public:
  explicit Campaign(Plan plan) : plan_(std::move(plan)) {}

  bool passes() {
    for (uint64_t offset = 0; offset < plan_.count; ++offset) try_seed(plan_.first + offset);
    using enum Verdict::Kind;
    fmt::print("{} seeds: {} agree to the end, {} up to a trap, {} inconclusive, {} failed\n",
               plan_.count, totals_[Finished], totals_[Trapped], totals_[Inconclusive],
               totals_[Failed]);
    for (const auto& [symptom, count] : symptoms_) fmt::print("{:6}  {}\n", count, symptom);
    return totals_[Failed] == 0 &&
           (plan_.count < kFewestSeedsForShare ||
            totals_[Inconclusive] * 100 <= plan_.count * kMaxInconclusivePercent);
  }

 private:
  void try_seed(uint64_t seed) {
    fuzz::Sketch sketch = language_.generate(seed);
    const Verdict verdict = fuzz::judge(language_, sketch.listing(), runtime_);
    ++totals_[verdict.kind];
    if (verdict.kind != Verdict::Kind::Failed) return;
    fmt::print("seed {}: {}\n", seed, verdict.symptom);
    std::fflush(stdout);
    if (++symptoms_[verdict.symptom] <= plan_.shrinks_per_symptom) {
      save_shrunk(seed, std::move(sketch), verdict.symptom);
    }
  }

  void save_shrunk(uint64_t seed, fuzz::Sketch sketch, const std::string& symptom) const {
    const std::string listing =
        fuzz::shrink(std::move(sketch), [&](const std::string& smaller) {
          return fuzz::judge(language_, smaller, runtime_).symptom == symptom;
        }).listing();
    const std::string stem = aot::support::path_in(plan_.folder, fmt::format("seed{}", seed));
    aot::support::write_file(stem + std::string(language_.extension), listing);
    aot::support::write_file(stem + ".stdin", fuzz::kInput);
    fmt::print("{}\nshrunk to {}{}\n", fuzz::judge(language_, listing, runtime_).details, stem,
               language_.extension);
  }

  Plan plan_;
  const fuzz::Language& language_ = fuzz::language_named(plan_.language);
  fuzz::Image runtime_ = fuzz::load_runtime();
  std::map<Verdict::Kind, uint64_t> totals_;
  std::map<std::string, unsigned> symptoms_;
};

int run(int argc, char** argv) {
  Plan plan;
  po::options_description options("Usage: atlas-fuzz [options]", 100);
  auto add = options.add_options();
  add("language", po::value(&plan.language)->default_value(plan.language), "atlas77, atto or svm");
  add("seed", po::value(&plan.first)->default_value(plan.first), "the first seed");
  add("count", po::value(&plan.count)->default_value(plan.count), "how many seeds to try");
  add("shrink", po::value(&plan.shrinks_per_symptom)->default_value(plan.shrinks_per_symptom),
      "how many failures of each symptom to shrink");
  add("output", po::value(&plan.folder)->default_value(plan.folder),
      "the folder for shrunk listings");
  add("print", "write the first seed's listing instead");
  add("help", "show this help");
  po::variables_map values;
  po::store(po::parse_command_line(argc, argv, options), values);
  po::notify(values);

  if (values.count("help") != 0) {
    std::cout << options;
  } else if (values.count("print") != 0) {
    std::cout << fuzz::language_named(plan.language).generate(plan.first).listing();
  } else if (!Campaign(plan).passes()) {
    return 1;
  }
  return 0;
}

}  // namespace

int main(int argc, char** argv) {
  try {
    return run(argc, argv);
  } catch (const std::exception& error) {
    std::cerr << "atlas-fuzz: " << error.what() << '\n';
    return 2;
  }
}
