// What the reader and the writer of .abc files agree on.
#pragma once

#include <boost/crc.hpp>
#include <cstddef>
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

// An instruction is a word with its opcode in the low byte, and its operand above.
inline constexpr unsigned kOperandShift = 8;

// For a count of fields or arguments that the module leaves to be inferred.
inline constexpr uint32_t kNoCount = UINT32_MAX;

// `file` is the whole of one, and holds at least a header.
inline uint32_t checksum(std::string_view file) {
  boost::crc_32_type crc;
  crc.process_bytes(file.data() + kVersionOffset, file.size() - kVersionOffset);
  return crc.checksum();
}

}  // namespace aot::atlas::abc
