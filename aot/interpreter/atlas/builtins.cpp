// The first bad argument decides the trap. So each builtin reads its arguments in separate
// statements or in a braced list, where C++ fixes the order.

#include "aot/interpreter/atlas/builtins.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cerrno>
#include <cmath>
#include <ctime>
#include <random>
#include <stdexcept>
#include <utility>

#include "aot/interpreter/atlas/cast.hpp"
#include "aot/interpreter/atlas/operands.hpp"
#include "aot/interpreter/atlas/printing.hpp"
#include "aot/interpreter/files.hpp"
#include "aot/interpreter/unicode_text.hpp"
#include "runtime-lib/math/trigonometry.hpp"
#include "runtime-lib/text/format_time.hpp"
#include "runtime-lib/text/unicode.hpp"

namespace aot::interpreter::atlas {
namespace {

using aot::atlas::Builtin;
using aot::atlas::kNanosecondsField;
using aot::atlas::kSecondsField;
namespace text = runtime::text;

class BuiltinCall {
 public:
  BuiltinCall(Operands arguments, Heap& heap, Console& console)
      : arguments_(arguments), heap_(heap), console_(console) {}

  Value run(Builtin builtin) {
    switch (builtin) {
      case Builtin::Print: return print_then("");
      case Builtin::Println:
      case Builtin::Panic: return print_then("\n");
      case Builtin::Input: return trimmed(decode(console_.read_line(), "stdin is not valid UTF-8"));

      case Builtin::Len: return {Kind::UInt64, elements().size()};
      case Builtin::Slice: return slice();
      case Builtin::StrLen: return {Kind::Int64, read_object(first(), Kind::String).utf8_size};
      case Builtin::StrCmp: return compare_strings();
      case Builtin::Trim: return trimmed(read_text(first()));
      case Builtin::ToUpper: return map_case(text::upper_case_at);
      case Builtin::ToLower: return map_case(text::lower_case_at);
      case Builtin::Split: return split();
      case Builtin::ToChars: return to_chars();
      case Builtin::FromChars: return from_chars();

      case Builtin::Sqrt: return make_float(std::sqrt(read_float64(first())));
      case Builtin::Sin: return make_float(runtime::math::sine(read_float64(first())));
      case Builtin::Cos: return make_float(runtime::math::cosine(read_float64(first())));
      case Builtin::Round: return saturate(std::round(read_float64(first())), Kind::Int64);
      case Builtin::Min: return make_int64(std::min({read_int64(first()), read_int64(second())}));
      case Builtin::Max: return make_int64(std::max({read_int64(first()), read_int64(second())}));
      case Builtin::Random: return random();

      case Builtin::Memcpy: return heap_.shallow_copy(follow(first()));
      case Builtin::Take: return first();
      case Builtin::Swap: return swap_cells();
      case Builtin::Replace: return std::exchange(read_reference(first()), second());
      case Builtin::DeleteFromRef:
      case Builtin::CloseFile: return {};

      case Builtin::ReadFile: return heap_.make_string(decode(files::read(path())));
      case Builtin::WriteFile: return write_file();
      case Builtin::FileExists: return make_bool(files::exists(path()));
      case Builtin::RemoveFile: files::remove(path()); return {};
      case Builtin::ReadDir: return read_dir();

      case Builtin::Now: return now();
      case Builtin::Sleep: return sleep();
      case Builtin::FormatTime: {
        const int64_t seconds = time_field(kSecondsField);
        return format_time(seconds, encode(read_text(second())));
      }
      case Builtin::FormatTimeIso:
        return format_time(time_field(kSecondsField), text::kIsoTimeFormat);
    }
    throw std::logic_error("an unknown builtin");
  }

 private:
  const Value& first() const { return arguments_[0]; }
  const Value& second() const { return arguments_[1]; }
  const std::vector<Value>& elements() const { return read_object(first(), Kind::Array).cells; }
  std::string path() const { return encode(read_text(first())); }

  int64_t time_field(uint64_t field) const {
    return read_int64(read_reference(locate_field(first(), field)));
  }

  Value print_then(std::string_view ending) {
    print(first(), console_);
    console_.write(ending);
    return {};
  }

  Value slice() {
    const std::vector<Value>& all = elements();
    const uint64_t from = read_bits(second());
    const uint64_t to = read_bits(arguments_[2]);
    if (from > to || to > all.size()) {
      throw Trap(TrapKind::IndexOutOfBounds,
                 fmt::format("slice {}..{}, length {}", from, to, all.size()));
    }
    return heap_.make_array({all.data() + from, all.data() + to});
  }

  Value compare_strings() const {
    const std::u32string& left = read_text(first());
    return make_int64(std::clamp(left.compare(read_text(second())), -1, 1));
  }

  Value trimmed(std::u32string_view whole) {
    return heap_.make_string(std::u32string(text::trim(whole)));
  }

  Value map_case(text::CaseMapping (*mapping)(std::u32string_view, size_t)) {
    const std::u32string& source = read_text(first());
    std::u32string result;
    for (size_t index = 0; index < source.size(); ++index) result += mapping(source, index).view();
    return heap_.make_string(std::move(result));
  }

  // An empty separator is found at both ends and between all characters.
  Value split() {
    const std::u32string& whole = read_text(first());
    const std::u32string& separator = read_text(second());
    std::vector<Value> pieces;
    size_t start = 0;
    for (size_t end = whole.find(separator); end != std::u32string::npos;
         end = whole.find(separator, separator.empty() ? start + 1 : start)) {
      pieces.push_back(heap_.make_string(whole.substr(start, end - start)));
      start = end + separator.size();
    }
    pieces.push_back(heap_.make_string(whole.substr(start)));
    return heap_.make_array(std::move(pieces));
  }

  Value to_chars() {
    std::vector<Value> chars;
    for (const char32_t code_point : read_text(first())) chars.push_back({Kind::Char, code_point});
    return heap_.make_array(std::move(chars));
  }

  Value from_chars() {
    std::u32string result;
    for (const Value& element : elements()) result += read_code_point(element);
    return heap_.make_string(std::move(result));
  }

  Value random() const {
    const int64_t low = read_int64(first());
    const int64_t high = read_int64(second());
    if (low >= high) throw Trap(TrapKind::EmptyRange, fmt::format("{}..{}", low, high));
    static std::mt19937_64 engine{std::random_device()()};
    return make_int64(std::uniform_int_distribution<int64_t>(low, high - 1)(engine));
  }

  Value swap_cells() const {
    Value& left = read_reference(first());
    std::swap(left, read_reference(second()));
    return {};
  }

  Value write_file() const {
    const std::string file = path();
    files::write(file, encode(read_text(second())));
    return {};
  }

  Value read_dir() {
    std::vector<Value> entries;
    for (const std::string& entry : files::list(path())) {
      entries.push_back(heap_.make_string(decode(entry)));
    }
    return heap_.make_array(std::move(entries));
  }

  Value now() {
    std::timespec time{};
    std::timespec_get(&time, TIME_UTC);
    const Value result = heap_.make_empty(Kind::Struct, aot::atlas::kTimeFieldCount);
    result.object->cells = {make_int64(time.tv_sec), make_int64(time.tv_nsec)};
    return result;
  }

  Value sleep() {
    constexpr int64_t kSecond = 1'000'000'000;
    const int64_t seconds = time_field(kSecondsField);
    const int64_t nanoseconds = time_field(kNanosecondsField);
    console_.flush();
    if (seconds < 0 || nanoseconds < 0) return {};
    const int64_t carried = std::min(nanoseconds / kSecond, INT64_MAX - seconds);
    std::timespec left{seconds + carried, nanoseconds % kSecond};
    while (nanosleep(&left, &left) != 0 && errno == EINTR) continue;
    return {};
  }

  Value format_time(int64_t seconds, std::string_view format) {
    std::string result;
    text::format_time(seconds, format, [&](std::string_view piece) { result += piece; });
    return heap_.make_string(decode(result));
  }

  Operands arguments_;
  Heap& heap_;
  Console& console_;
};

}  // namespace

Value call_builtin(Builtin builtin, Operands arguments, Heap& heap, Console& console) {
  return BuiltinCall(arguments, heap, console).run(builtin);
}

}  // namespace aot::interpreter::atlas
