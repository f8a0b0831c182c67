#include "codegen/opt/analysis/interval.hpp"

#include "codegen/opt/analysis/fold.hpp"

namespace codegen::opt {

std::optional<Interval> Interval::satisfying(ir::Condition condition, int64_t right) {
  using enum ir::Condition;
  const auto bound = static_cast<uint64_t>(right);
  const uint64_t least = is_unsigned(condition) ? 0 : kSignBit;
  const uint64_t greatest = least - 1;
  const auto between = [](uint64_t from, uint64_t to) { return Interval{from, to - from}; };
  switch (condition) {
    case Equal: return between(bound, bound);
    case NotEqual: return between(bound + 1, bound - 1);
    case Less:
    case Below: return bound == least ? std::nullopt : std::optional(between(least, bound - 1));
    case LessOrEqual:
    case BelowOrEqual: return between(least, bound);
    case Greater:
    case Above:
      return bound == greatest ? std::nullopt : std::optional(between(bound + 1, greatest));
    default: return between(bound, greatest);
  }
}

std::optional<Interval> Interval::intersection(Interval other) const {
  if (contains(other)) return other;
  if (other.contains(*this)) return *this;
  if (contains(other.first) == other.contains(first)) return std::nullopt;
  return contains(other.first) ? Interval{other.first, last() - other.first}
                               : Interval{first, other.last() - first};
}

}  // namespace codegen::opt
