// Whole functions, statements and expressions go first, the largest before the smaller, and then
// any run of a few lines. A line that is cut becomes empty, so the fragments' bounds stay right.

#include "tests/fuzz/generator/shrink.hpp"

#include <algorithm>
#include <cstddef>
#include <string>
#include <vector>

namespace fuzz {
namespace {

constexpr size_t kLongestRun = 5;

class Shrinker {
 public:
  Shrinker(Sketch& sketch, const std::function<bool(const std::string&)>& still_fails)
      : sketch_(sketch), still_fails_(still_fails) {}

  bool cut_fragments() {
    bool changed = false;
    for (const Fragment& fragment : sketch_.fragments) changed |= try_cut(fragment);
    return changed;
  }

  bool cut_runs() {
    bool changed = false;
    for (size_t length = kLongestRun; length > 0; --length) {
      const std::vector<size_t> kept = kept_lines();
      for (size_t first = 0; first + length <= kept.size(); ++first) {
        changed |= try_cut({kept[first], kept[first + length - 1] + 1});
      }
    }
    return changed;
  }

 private:
  std::vector<size_t> kept_lines() const {
    std::vector<size_t> kept;
    for (size_t index = 0; index < sketch_.code.size(); ++index) {
      if (!sketch_.code[index].empty()) kept.push_back(index);
    }
    return kept;
  }

  // Every cut leaves fewer lines, so shrinking ends.
  bool try_cut(const Fragment& fragment) {
    const auto first = sketch_.code.begin() + static_cast<std::ptrdiff_t>(fragment.begin);
    const auto last = sketch_.code.begin() + static_cast<std::ptrdiff_t>(fragment.end);
    const auto kept = (last - first) - std::count(first, last, std::string());
    if (kept <= (fragment.substitute.empty() ? 0 : 1)) return false;

    const Lines before(first, last);
    std::fill(first, last, std::string());
    *first = fragment.substitute;
    if (still_fails_(sketch_.listing())) return true;
    std::copy(before.begin(), before.end(), first);
    return false;
  }

  Sketch& sketch_;
  const std::function<bool(const std::string&)>& still_fails_;
};

}  // namespace

Sketch shrink(Sketch sketch, const std::function<bool(const std::string&)>& still_fails) {
  std::stable_sort(sketch.fragments.begin(), sketch.fragments.end(),
                   [](const Fragment& left, const Fragment& right) {
                     return left.end - left.begin > right.end - right.begin;
                   });
  Shrinker shrinker(sketch, still_fails);
  while (shrinker.cut_fragments() || shrinker.cut_runs()) continue;
  return sketch;
}

}  // namespace fuzz
