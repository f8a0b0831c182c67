#include "aot/atlas/binary/abc.hpp"

#include "aot/atlas/binary/abc_format.hpp"
#include "aot/atlas/listing/writer.hpp"
#include "aot/support/diagnostics.hpp"
#include "tests/unit/atlas/helpers.hpp"

namespace aot::atlas::testing {
namespace {

std::string with_fresh_checksum(std::string bytes) {
  const uint32_t sum = abc::checksum(bytes);
  for (size_t byte = 0; byte < 4; ++byte) {
    bytes[abc::kChecksumOffset + byte] = static_cast<char>(sum >> 8 * byte);
  }
  return bytes;
}

// Files that people have must go on working: version1.abc never changes.
TEST_CASE("the frozen sample of format 1 is read and written byte for byte") {
  const Module module = load_bytes("some/folder/version1.txt", sample("version1.txt")).module;
  CHECK(write_abc(module) == sample("version1.abc"));
  CHECK(load_text(sample("version1.abc")).module == module);
  CHECK(write_listing(module) == sample("version1.txt"));
  CHECK(module.source_name == "version1.txt");
}

TEST_CASE("a truncated module is named as such, wherever it ends") {
  const std::string bytes = sample("version1.abc");
  for (size_t size = 1; size < bytes.size(); ++size) {
    CHECK_THROWS_WITH(load_text(bytes.substr(0, size)), Catch::Contains("is truncated"));
  }
}

TEST_CASE("an altered module is named as such, whichever byte changed") {
  const std::string bytes = sample("version1.abc");
  for (size_t offset = 0; offset < bytes.size(); ++offset) {
    std::string altered = bytes;
    altered[offset] ^= 0x10;
    CHECK_THROWS_WITH(load_text(altered), Catch::Contains("has been altered"));
  }
  CHECK_THROWS_WITH(load_text(bytes + '\n'), Catch::Contains("has been altered"));
}

TEST_CASE("a module from a newer version is named as such") {
  std::string bytes = sample("version1.abc");
  bytes[abc::kVersionOffset] = 2;
  CHECK_THROWS_WITH(load_text(with_fresh_checksum(bytes)),
                    "test: error: the module is from a newer version: its format is 2, and this "
                    "program reads 1\n");
}

TEST_CASE("a forged module is refused, or holds only what a listing can") {
  const std::string bytes = sample("version1.abc");
  size_t refused = 0;
  for (size_t offset = abc::kHeaderSize; offset < bytes.size(); ++offset) {
    std::string forged = bytes;
    forged[offset] ^= offset % 2 == 0 ? '\x80' : '\x01';
    std::string listing;
    try {
      listing = write_listing(load_text(with_fresh_checksum(forged)).module);
    } catch (const support::Error&) {
      ++refused;
      continue;
    }
    CHECK(write_listing(load_text(listing).module) == listing);
  }
  CHECK(refused > bytes.size() / 3);
}

TEST_CASE("a fault in a binary module is placed by function and instruction") {
  Module module = load_text(with_code("main: CALL f\nHALT\nf: NOOP\nNOOP")).module;
  module.code[3].opcode = find_mnemonic("DUP")->number;
  CHECK_THROWS_WITH(load_text(write_abc(module)),
                    Catch::StartsWith("test: function 'f', instruction 3: error: stack underflow"));
}

}  // namespace
}  // namespace aot::atlas::testing
