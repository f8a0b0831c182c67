#include <catch2/catch.hpp>

#include "aot/formats/input.hpp"
#include "aot/support/files.hpp"
#include "aot/svm/binary.hpp"
#include "aot/svm/text_reader.hpp"
#include "aot/svm/text_writer.hpp"
#include "tests/fuzz/svm/generator.hpp"
#include "tests/unit/atlas/helpers.hpp"

namespace aot::svm {
namespace {

using atlas::testing::files_in;
using atlas::testing::repeated;
using Catch::Contains;
using formats::Format;
using namespace std::string_literals;

std::string assembled(const std::string& text) {
  return write_binary(read_text({"test", text}));
}

std::string hex_of(const std::string& text) {
  std::string hex;
  for (const uint8_t byte : assembled(text)) {
    hex += {"0123456789ABCDEF"[byte >> 4], "0123456789ABCDEF"[byte & 15]};
  }
  return hex;
}

std::string messages_for(const std::string& text) {
  std::vector<support::Diagnostic> found;
  try {
    assembled(text);
  } catch (const support::Error& error) {
    found = error.diagnostics();
  }
  for (support::Diagnostic& diagnostic : found) diagnostic.location.excerpt.clear();
  return support::render(found);
}

std::string by_way_of_a_listing(const std::string& binary) {
  return assembled(write_text(read_binary("test", binary)));
}

TEST_CASE("statements are encoded as the real assembler does") {
  CHECK(hex_of("MOV i32 %a -1") == "020201FF");
  CHECK(hex_of("MOV u8 %addr 256") == "0201020100");
  CHECK(hex_of("MOV u8 %c '\\n'") == "0204050000000A");
  CHECK(hex_of("PUSH 1 256") == "08020200010100");
  CHECK(hex_of("PUSH u8 %b '7'") == "0800020307");
  CHECK(hex_of("PUSH u32 .x\nx:") == "070A0000000000000001");
  CHECK(hex_of("POP\nADD %a\nRET 1 two") == "120500160537");
  CHECK(hex_of("MSP -2") == "06FFFFFFFFFFFFFFFE");
  CHECK(hex_of("GOTO\nGZ\nGNZ\nCALL 3") == "323334360000000000000003");
  CHECK(hex_of("PUSH u8" + repeated(" 1", 256)) == "09000100" + repeated("01", 256));
  CHECK(hex_of("PUSH \"" + repeated("a", 65535) + '"').starts_with("40000100000061"));
}

TEST_CASE("natural input that the real assembler refuses is taken") {
  CHECK(hex_of("PUSH i16 5") == "07030005");
  CHECK(hex_of("PUSH 'A'") == "070500000041");
  CHECK(hex_of("PUSH usize 2") == "070A0000000000000002");
  CHECK(hex_of("NOP\nmy_fn:CALL .my_fn") == "00360000000000000001");
  CHECK(hex_of("PUSH \"a\" 1 \"\"\nx: JMP .x") == "38020061070001380100290000000000000003");
}

TEST_CASE("text as people save it gives the same program") {
  const std::string clean = assembled("é: PUSH \"a\nb\"\nPOP u8 %a\nJMP .é\n");
  CHECK(assembled("\xEF\xBB\xBFé: PUSH \"a\r\nb\"\r\nPOP u8 %a\r\nJMP .é") == clean);
  CHECK(assembled("```\né:\n\tpush\t\"a\\nb\" ; caf\xE9\nPop\u00A0U8 %A\njmp .é\n```") == clean);
  CHECK(assembled("\xFF\xFEP\0C\0"s) == assembled("PC"));
}

TEST_CASE("every fault in a text is reported with its place") {
  CHECK(messages_for("loop: PUSHH 1\nJMP .lopo\nloop:\nREG u8\nREG u8 %d\nPUSH u8 256\n"
                     "PUSH 1.5\nJZ loop\nPUSH u8 1 .loop\nPUSH_u8 1\nPUSH “a”\nPUSH \"a\n") ==
        R"(test:1:7: error: unknown mnemonic 'PUSHH'; did you mean 'PUSH'?
test:2:5: error: unknown label 'lopo'; did you mean 'loop'?
test:3:1: error: the label 'loop' is already defined on line 1
test:4:7: error: expected a register such as '%a', found the end of the line
test:5:8: error: unknown register '%d'; expected one of: addr, a, b, c
test:6:9: error: '256' is not a value of type u8
test:7:6: error: expected an integer that fits in 64 bits, found '1.5'; push the bits of a float as u32 or u64
test:8:4: error: expected a label such as '.loop', found 'loop'
test:9:11: error: '.loop' is of type usize, so it cannot be in a list of u8
test:10:1: error: unknown mnemonic 'PUSH_u8'; PUSH takes any number of values of any type
test:11:6: error: expected an operand, found '“'; use straight quotes, not curly ones
test:12:6: error: this " is never closed
)");
  for (const char* text : {"PUSH i8 128", "PUSH u8 -1", "PUSH f32 1", "PUSH u8 true", "PUSH bool 1",
                           "PUSH str 1", "MOV f64 %a 1"}) {
    CHECK_THAT(messages_for(text), Contains("is not a value of type"));
  }
  CHECK(messages_for("") == "test: error: the file is empty\n");
  CHECK_THAT(messages_for("PUSH \"" + repeated("a", kMaxPushSize) + '"'),
             Contains("past the limit"));
}

TEST_CASE("a faulty binary is refused with the instruction and byte") {
  const auto read = [](const std::string& bytes) { return read_binary("test", bytes); };
  CHECK_THROWS_WITH(read("\x13\0\x0A"s),
                    "test: instruction 1, byte 2: error: expected an SVM opcode, found 0x0A\n");
  CHECK_THROWS_WITH(read("\x13\x0B"), Contains("expected a type code after COPY, found 0x0B"));
  CHECK_THROWS_WITH(read("\x07\x0E"), Contains("PUSH cannot hold a value of type str"));
  CHECK_THROWS_WITH(read("\x07\x04\1"), Contains("truncated: PUSH lacks at least 3 bytes"));
  CHECK_THROWS_WITH(read("\x11\x06\x20\0\0\0\0\0\0\0"s), Contains("past the limit"));
}

TEST_CASE("counts of every width are read, and bools are made 0 or 1") {
  const Program program =
      read_binary("test", "\x10\x0C\0\0\0\2\0\7\x11\0\0\0\0\0\0\0\0\1\5\x41\0\0\0\0\0\0\0\1\6"s);
  CHECK(write_text(program) == "  PUSH bool false true\n  PUSH u8 5\n  PUSH bytes 6\n");
}

TEST_CASE("a listing assembles to the bytes that it came from") {
  std::vector<std::string> binaries = {
      "", assembled("MOV i8 %a -0\nMOV u8 %9 '\\''\nMOV isize %a -3\nPUSH bytes\nPUSH bytes 0 255\n"
                    "PUSH \"\\\\\\0\"\nPUSH usize 99 .end\nJMP 77\nEXT -1\nREG str %0\nend:")};
  for (const std::string& folder : files_in("corpus/svm")) {
    binaries.push_back(support::read_file(folder + "/program.svm.bin"));
  }
  for (uint64_t seed = 0; seed < 10; ++seed) {
    binaries.push_back(assembled(fuzz::svm::generate(seed).listing()));
  }
  for (const std::string& binary : binaries) CHECK(by_way_of_a_listing(binary) == binary);
}

TEST_CASE("a listing keeps the meaning of values that text cannot state") {
  CHECK(by_way_of_a_listing("\x02\x02\x03\xFF\xFF\x07\x08\x3F\x80\0\0"s) ==
        assembled("MOV u16 %a 0xFFFF\nPUSH u32 0x3F800000"));
}

TEST_CASE("formats are told by content, and only then by name") {
  const auto format_of = [](const char* name, const std::string& bytes) {
    return formats::input_from_bytes(name, bytes).format;
  };
  CHECK(format_of("a", "; sum\nx: PUSH 1\nPUSHH 2\nADD u8") == Format::SvmText);
  CHECK(format_of("a.svm", assembled("PUSH \"\nsection .text\n\"")) == Format::SvmBinary);
  CHECK(format_of("a.svm", "section .text\nPOP") == Format::Atlas77);
  CHECK(format_of("a", "secton .text\nmain:\nPOP\nADD\nJMP 0") == Format::Atlas77);
  CHECK(format_of("A.SVM", "HALT") == Format::SvmText);
  CHECK(format_of("a.svm.bin", "\x07") == Format::SvmBinary);
  CHECK(format_of("a.svm.bin", "") == Format::SvmBinary);
}

}  // namespace
}  // namespace aot::svm
