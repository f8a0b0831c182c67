// Text as a scalar, as strictly as Rust's FromStr: all of the text, and no white space.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

namespace runtime::text {

// An optional sign and decimal digits, whose value fits in `width` bits. An unsigned number takes
// no minus sign, not even on zero.
std::optional<int64_t> parse_signed(std::string_view text, unsigned width = 64);
std::optional<uint64_t> parse_unsigned(std::string_view text, unsigned width = 64);

// Such as `+5`, `.5`, `5.` and `1e3`, or `inf`, `infinity` and `nan` in any case. What is out of
// range becomes infinity or zero.
std::optional<float> parse_float32(std::string_view text);
std::optional<double> parse_float64(std::string_view text);

// `true` or `false`, in any case.
std::optional<bool> parse_bool(std::string_view text);

}  // namespace runtime::text
