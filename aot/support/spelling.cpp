// Nearness is the number of insertions, deletions, changes and exchanges of neighbours that turn
// one word into the other (optimal string alignment), ignoring case.
#include "aot/support/spelling.hpp"

#include <algorithm>
#include <array>
#include <numeric>

#include "aot/support/diagnostics.hpp"
#include "aot/support/unicode.hpp"

namespace aot::support {
namespace {

// Only so much of a word is compared, which bounds the time for each name.
constexpr size_t kComparedSize = 48;

// One edit for every three letters, rounded up.
size_t slip_distance(std::string_view word) {
  return (word.size() + 2) / 3;
}

size_t edit_distance(std::string_view left, std::string_view right) {
  std::array<size_t, kComparedSize + 1> before_last{};
  std::array<size_t, kComparedSize + 1> last{};
  std::array<size_t, kComparedSize + 1> row{};
  std::iota(row.begin(), row.end(), 0);
  for (size_t i = 1; i <= left.size(); ++i) {
    before_last = last;
    last = row;
    row[0] = i;
    for (size_t j = 1; j <= right.size(); ++j) {
      const size_t change = left[i - 1] == right[j - 1] ? 0 : 1;
      row[j] = std::min({last[j] + 1, row[j - 1] + 1, last[j - 1] + change});
      if (i > 1 && j > 1 && left[i - 1] == right[j - 2] && left[i - 2] == right[j - 1]) {
        row[j] = std::min(row[j], before_last[j - 2] + 1);
      }
    }
  }
  return row[right.size()];
}

}  // namespace

Suggestion::Suggestion(std::string_view word, Reach reach)
    : word_(to_lower(word.substr(0, kComparedSize))),
      distance_(reach == Reach::Any ? kComparedSize : slip_distance(word_)) {}

void Suggestion::consider(std::string_view name) {
  const std::string_view compared = name.substr(0, kComparedSize);
  const auto [shorter, longer] = std::minmax({word_.size(), compared.size()});
  if (longer - shorter > distance_) return;
  const size_t distance = edit_distance(word_, to_lower(compared));
  // A dropped letter is likelier than an added one.
  const bool wins_tie =
      best_.empty() || (best_.size() < word_.size() && word_.size() < name.size());
  if (distance > distance_ || (distance == distance_ && !wins_tie)) return;
  distance_ = distance;
  best_ = name;
}

std::string Suggestion::hint() const {
  return best_.empty() ? "" : "; did you mean " + quote(best_) + "?";
}

}  // namespace aot::support
