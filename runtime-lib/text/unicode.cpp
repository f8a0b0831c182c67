// Binary searches in the tables that generate_unicode_tables.py writes.
#include "runtime-lib/text/unicode.hpp"

#include <algorithm>
#include <cstdint>
#include <span>

namespace runtime::text {
namespace {

struct CodePointRange {
  char32_t first;
  char32_t last;
};

// Every `step`th code point from `first` to `last` maps to the one `distance` away.
struct CaseRun {
  char32_t first;
  char32_t last;
  uint32_t step;
  int32_t distance;
};

struct CaseExpansion {
  char32_t from;
  char32_t to[3];  // Padded with zeros.
};

#include "unicode_tables.inc"

constexpr char32_t kCapitalSigma = U'Σ';
constexpr char32_t kFinalSigma = U'ς';

template <class Range>
const Range* find_range(std::span<const Range> ranges, char32_t code_point) {
  const auto found = std::ranges::lower_bound(ranges, code_point, {}, &Range::last);
  return found != ranges.end() && found->first <= code_point ? &*found : nullptr;
}

bool has_property(std::span<const CodePointRange> property, char32_t code_point) {
  return find_range(property, code_point) != nullptr;
}

CaseMapping map_case(char32_t code_point, std::span<const CaseRun> runs,
                     std::span<const CaseExpansion> expansions) {
  CaseMapping mapping;
  const auto expansion = std::ranges::lower_bound(expansions, code_point, {}, &CaseExpansion::from);
  if (expansion != expansions.end() && expansion->from == code_point) {
    for (const char32_t part : expansion->to) {
      if (part != 0) mapping.append(part);
    }
    return mapping;
  }
  const CaseRun* run = find_range(runs, code_point);
  const bool maps = run != nullptr && (code_point - run->first) % run->step == 0;
  mapping.append(maps ? code_point + run->distance : code_point);
  return mapping;
}

template <class Iterator>
bool leads_to_cased_letter(Iterator first, Iterator last) {
  while (first != last && has_property(kCaseIgnorable, *first)) ++first;
  return first != last && has_property(kCased, *first);
}

bool ends_word(std::u32string_view text, size_t index) {
  return leads_to_cased_letter(text.rend() - index, text.rend()) &&
         !leads_to_cased_letter(text.begin() + index + 1, text.end());
}

}  // namespace

bool is_white_space(char32_t code_point) {
  return has_property(kWhiteSpace, code_point);
}

CaseMapping upper_case_at(std::u32string_view text, size_t index) {
  return map_case(text[index], kUpperRuns, kUpperExpansions);
}

CaseMapping lower_case_at(std::u32string_view text, size_t index) {
  const bool is_final_sigma = text[index] == kCapitalSigma && ends_word(text, index);
  return map_case(is_final_sigma ? kFinalSigma : text[index], kLowerRuns, kLowerExpansions);
}

}  // namespace runtime::text
