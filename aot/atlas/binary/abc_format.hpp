// What the reader and the writer of .abc files agree on.
#pragma once

#include <cstdint>
#include <string_view>

namespace aot::atlas::abc {

// As in PNG, the first byte and the line breaks show up a transfer that took the file for text.
inline constexpr std::string_view kMagic =
    "\x89"
    "ABC\r\n\x1A\n";
inline constexpr uint32_t kVersion = 1;

// After the magic come the file's size, the checksum of all that follows it, and the version.
// Every version keeps these four.
inline constexpr size_t kSizeOffset = 8;
inline constexpr size_t kChecksumOffset = 12;
inline constexpr size_t kVersionOffset = 16;
inline constexpr size_t kHeaderSize = 20;

// The sections, in their order.
inline constexpr std::string_view kConfigTag = "CONF";
inline constexpr std::string_view kDataTag = "DATA";
inline constexpr std::string_view kStructsTag = "STRU";
inline constexpr std::string_view kExternsTag = "EXTN";
inline constexpr std::string_view kFunctionsTag = "FUNC";
inline constexpr std::string_view kTextTag = "TEXT";
inline constexpr std::string_view kLabelsTag = "LABL";
inline constexpr std::string_view kLinesTag = "LINE";

// For a count of fields or arguments that the module leaves to be inferred.
inline constexpr uint32_t kNoCount = UINT32_MAX;

uint32_t checksum(std::string_view bytes);

}  // namespace aot::atlas::abc
