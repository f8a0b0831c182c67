// A header, the constants, the number of variables and the main code, all little-endian. Every
// number, and every word of code, is an x87 float padded to 16 bytes.

#include "aot/atto/reader.hpp"

#include <fmt/core.h>

#include <cstring>
#include <limits>
#include <utility>
#include <vector>

#include "aot/atto/listing.hpp"
#include "aot/support/diagnostics.hpp"
#include "runtime-lib/atto/abi.hpp"

namespace aot::atto {
namespace {

constexpr std::string_view kSignature{"\016ato\0", 5};
constexpr uint8_t kVersion = 0x10;
constexpr uint8_t kLittleEndian = 1;
constexpr size_t kNumberSize = 16;

enum class ConstantTag : uint8_t { Null = 1, Number = 2, String = 3, Bool = 5, Function = 6 };

// The processor takes a number that lacks its leading bit for an invalid operand.
long double number_from(std::string_view bytes) {
  runtime::text::Extended parts{};
  std::memcpy(&parts.significand, bytes.data(), sizeof parts.significand);
  std::memcpy(&parts.sign_and_exponent, &bytes[sizeof parts.significand], sizeof(uint16_t));
  const bool is_valid = parts.significand >> 63 != 0 || parts.exponent() == -parts.kBias;
  return is_valid ? parts.number() : -std::numeric_limits<long double>::quiet_NaN();
}

class AtoReader {
 public:
  AtoReader(const std::string& name, std::string_view bytes) : bytes_(bytes) {
    program_.source_name = name;
    program_.codes.push_back({"main", {}});
  }

  Program read() && {
    read_header();
    const uint32_t constant_count = count("the number of constants", kMaxConstants);
    for (uint32_t index = 0; index < constant_count; ++index) {
      part_ = fmt::format("constant {}", index);
      program_.constants.push_back(constant());
    }
    part_ = "main code";
    program_.variable_count = count("the number of variables", kMaxVariables);
    program_.codes[kMainCode].words = words();
    number_lines(program_);
    return std::move(program_);
  }

 private:
  // The fault is in what was taken last.
  [[noreturn]] void fail(const std::string& message) const {
    throw support::Error(
        {.file = program_.source_name, .position = fmt::format("{}, byte {}", part_, start_)},
        message);
  }

  std::string_view take(size_t size, std::string_view what) {
    start_ = offset_;
    if (size > bytes_.size() - offset_) {
      fail(fmt::format("the file is truncated: expected {} for {}, found {}",
                       support::count_of(size, "byte"), what, bytes_.size() - offset_));
    }
    offset_ += size;
    return bytes_.substr(start_, size);
  }

  uint8_t byte(std::string_view what) { return take(1, what).front(); }

  uint32_t count(std::string_view what, int64_t limit = INT32_MAX) {
    int32_t number = 0;
    std::memcpy(&number, take(sizeof number, what).data(), sizeof number);
    if (number < 0) fail(fmt::format("{} is negative: {}", what, number));
    if (number > limit) fail(fmt::format("{} is {}, and the limit is {}", what, number, limit));
    return number;
  }

  void read_header() {
    if (take(kSignature.size(), "the signature") != kSignature) {
      fail("not an Atto file: expected the signature 0E 61 74 6F 00");
    }
    if (const uint8_t version = byte("the version"); version != kVersion) {
      fail(fmt::format("expected Atto version 1.0, found {}.{}", version / 16, version % 16));
    }
    if (const uint8_t order = byte("the byte order"); order != kLittleEndian) {
      fail(fmt::format("expected byte order 1 (little-endian), found {}", order));
    }
  }

  std::vector<int32_t> words() {
    const size_t size = count("the number of words");
    const std::string_view numbers = take(size * kNumberSize, support::count_of(size, "word"));
    std::vector<int32_t> result(size);
    for (size_t index = 0; index < size; ++index) {
      const long double number = number_from(numbers.substr(index * kNumberSize));
      result[index] = static_cast<int32_t>(runtime::atto::truncated(number));
    }
    return result;
  }

  Constant constant() {
    switch (const uint8_t tag = byte("its tag"); static_cast<ConstantTag>(tag)) {
      case ConstantTag::Null: return std::monostate();
      case ConstantTag::Number: return number_from(take(kNumberSize, "a number"));
      case ConstantTag::String: return string();
      case ConstantTag::Bool: return byte("a bool") != 0;
      case ConstantTag::Function: return function();
      default:
        fail(fmt::format(
            "expected tag 1 (null), 2 (number), 3 (string), 5 (bool) or 6 (function), found {}",
            tag));
    }
  }

  std::string string() {
    const size_t size = count("the length of a string");
    const std::string_view text = take(size + 1, "a string and its NUL").substr(0, size);
    return std::string(text.substr(0, text.find('\0')));
  }

  Function function() {
    if (program_.codes.size() > kMaxFunctions) {
      fail(fmt::format("there are more than {} functions, which is the limit", kMaxFunctions));
    }
    program_.codes.push_back({fmt::format("function{}", program_.constants.size()), words()});
    return {static_cast<uint32_t>(program_.codes.size() - 1)};
  }

  std::string_view bytes_;
  size_t start_ = 0;
  size_t offset_ = 0;
  std::string part_ = "header";
  Program program_;
};

}  // namespace

bool looks_like_ato(std::string_view bytes) {
  return bytes.starts_with(kSignature.substr(0, kSignature.size() - 1));
}

Program read_ato(const std::string& name, std::string_view bytes) {
  return AtoReader(name, bytes).read();
}

}  // namespace aot::atto
