// The externs that read the clock, wait, and write a time as text.
#include <cstdint>
#include <ctime>
#include <initializer_list>
#include <string_view>

#include "runtime-lib/atlas/string.hpp"
#include "runtime-lib/atlas/value.hpp"
#include "runtime-lib/core/output.hpp"
#include "runtime-lib/text/format_time.hpp"

namespace runtime {
namespace {

constexpr int64_t kNanosecondsPerSecond = 1'000'000'000;

constinit Scratch<char> encoded_format;
constinit Scratch<char> formatted_time;

String* make_time_string(int64_t seconds, std::string_view format) {
  formatted_time.clear();
  text::format_time(seconds, format, [](std::string_view piece) {
    formatted_time.append(piece.data(), piece.size());
  });
  return decode_string(formatted_time.view());
}

}  // namespace

Object* atlas_now(uint64_t header) {
  timespec now{};
  system_call(SYS_clock_gettime, CLOCK_REALTIME, &now);
  const Layout& layout = layout_of(header);
  Object* time = atlas_allocate(layout.size, header);
  const Field* field = layout.fields;
  for (const uint64_t part : {now.tv_sec, now.tv_nsec}) {
    initialize_cell(as<char>(time) + field->offset, field->format, {part, Kind::Int64});
    ++field;
  }
  return time;
}

void atlas_sleep(int64_t seconds, int64_t nanoseconds) {
  flush_output();
  if (seconds < 0 || nanoseconds < 0) return;
  timespec remaining{0, nanoseconds % kNanosecondsPerSecond};
  if (__builtin_add_overflow(seconds, nanoseconds / kNanosecondsPerSecond, &remaining.tv_sec)) {
    remaining.tv_sec = INT64_MAX;
  }
  persistent_call(SYS_nanosleep, &remaining, &remaining);
}

String* atlas_format_time(int64_t seconds, String* format) {
  return make_time_string(seconds, encode_string(format, encoded_format));
}

String* atlas_format_time_iso(int64_t seconds) {
  return make_time_string(seconds, text::kIsoTimeFormat);
}

}  // namespace runtime
