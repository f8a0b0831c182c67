#include <algorithm>
#include <catch2/catch.hpp>
#include <cstdio>
#include <set>
#include <string>

#include "aot/atto/listing.hpp"
#include "aot/atto/reader.hpp"
#include "aot/atto/translation/forecast.hpp"
#include "aot/atto/translation/translate.hpp"
#include "aot/support/diagnostics.hpp"
#include "aot/support/files.hpp"
#include "runtime-lib/atto/abi.hpp"
#include "runtime-lib/text/format_extended.hpp"
#include "tests/fuzz/atto/assemble.hpp"
#include "tests/fuzz/generator/random.hpp"

namespace aot::atto {
namespace {

using Catch::Contains;
using fuzz::atto::assemble;

std::string recorded(const std::string& name) {
  return support::read_file(TESTS_DIR "/corpus/atto/" + name + "/program.ato");
}

Program read(const std::string& bytes) {
  return read_ato("test.ato", bytes);
}

std::string with_byte(std::string bytes, size_t offset, int byte) {
  bytes.at(offset) = static_cast<char>(byte);
  return bytes;
}

// The runtime's functions are there only if they are called.
std::set<std::string> function_names(const Program& program) {
  const codegen::ir::Module module = translate(program);
  std::set<std::string> names;
  for (const codegen::ir::Function& function : module.functions) names.insert(function.name);
  return names;
}

TEST_CASE("every truncation of a file is refused") {
  const std::string bytes = recorded("function_errors");
  for (size_t size = 0; size < bytes.size(); ++size) {
    CHECK_THROWS_WITH(read(bytes.substr(0, size)), Contains("truncated"));
  }
  CHECK(write_listing(read(bytes + "ignored")) == write_listing(read(bytes)));
}

TEST_CASE("a damaged file is refused with its place and cause") {
  const std::string bytes = assemble({"null"});
  CHECK_THROWS_WITH(read(with_byte(bytes, 1, 'A')), Contains("not an Atto file"));
  CHECK_THROWS_WITH(read(with_byte(bytes, 5, 0x21)), Contains("version 1.0, found 2.1"));
  CHECK_THROWS_WITH(read(with_byte(bytes, 6, 0)), Contains("header, byte 6"));
  CHECK_THROWS_WITH(read(with_byte(bytes, 10, 0x80)), Contains("constants is negative"));
  CHECK_THROWS_WITH(read(with_byte(bytes, 11, 4)),
                    Contains("constant 0, byte 11") && Contains("found 4"));
  CHECK_THROWS_WITH(read(with_byte(bytes, 15, 0x7F)), Contains("the limit is 1048576"));
  CHECK_THROWS_WITH(read(with_byte(bytes, 19, 0x7F)), Contains("truncated"));
}

TEST_CASE("the listing shows what each word does, on the line that is recorded for it") {
  const Program program = read(assemble(
      {"top:", "function DUP 77", "string a\n", "offset top end", "JMP", "end:", "PUSHVAR"}));
  CHECK(write_listing(program) == R"(constants 3
   0  function0
   1  "a\n"
   2  -7
vars 32
code 8
   0  PUSHCONST 0  ; function0
   2  PUSHCONST 1  ; "a\n"
   4  PUSHCONST 2  ; -7 (to word 0)
   6  JMP
   7  PUSHVAR  ; fails if it is run
function0 2
   0  DUP
   1  77  ; fails if it is run
)");
  CHECK(program.codes[0].lines == std::vector<uint32_t>{7, 7, 8, 8, 9, 9, 10, 11});
  CHECK(program.codes[1].lines == std::vector<uint32_t>{13, 14});
}

TEST_CASE("the forecast finds loops and the values that they work on") {
  const Forecast forecast = make_forecast(read(recorded("count_primes")), kMainCode);
  CHECK(std::ranges::count(forecast.words, true, &WordForecast::is_loop_header) == 2);
  CHECK(forecast.words[9].is_loop_header);
  CHECK(forecast.words[9].values_used == 1);
  CHECK(forecast.words[66].jump_offsets == std::vector{-60});
}

TEST_CASE("the forecast follows the few offsets that CMP or a small remainder can give") {
  const Forecast countdown = make_forecast(read(recorded("countdown_loop")), kMainCode);
  CHECK(countdown.words[17].jump_offsets == std::vector{-16, 0, 16});
  CHECK(countdown.words[2].is_loop_header);

  const auto offsets = [](const char* divisor) {
    const Program program = read(assemble({"READLINE", divisor, "MOD", "number 4", "MUL", "JMP"}));
    return make_forecast(program, kMainCode).words.back().jump_offsets;
  };
  CHECK(offsets("number 3") == std::vector{0, 4, 8});
  CHECK(offsets("number 9").empty());
  CHECK(offsets("number -3").empty());
}

TEST_CASE("ordinary loops need no general path, no stack in memory and no references") {
  const std::set<std::string> plain = function_names(read(recorded("count_primes")));
  const std::set<std::string> computed = function_names(read(recorded("jump_table")));
  for (const char* name : {"main.general", "atto_push", "atto_pop", "atto_refer"}) {
    CHECK_FALSE(plain.contains(name));
    CHECK(computed.contains(name));
  }
}

TEST_CASE("a loop that calls with a constant count of arguments needs no general path") {
  const auto loop = [](const char* count) {
    return read(assemble({"top:", "number 1", "number 2", count, "function ADD RETURN", "CALL",
                          "PRINT", "offset top end", "JMP", "end:"}));
  };
  CHECK_FALSE(function_names(loop("number 2")).contains("main.general"));
  CHECK(function_names(loop("READLINE")).contains("main.general"));
}

TEST_CASE("only an int64 that is not -0 is whole") {
  using runtime::atto::kWhole;
  using runtime::atto::number_value;
  for (const int64_t whole : {int64_t{0}, int64_t{1}, int64_t{-6}, INT64_MAX, -INT64_MAX}) {
    CHECK(number_value(whole).tag == kWhole);
    CHECK(static_cast<int64_t>(number_value(whole).bits) == whole);
  }
  for (const long double real : {-0.0L, 0.5L, -1.5L, 0x1p63L, 0x1p62L + 0.5L}) {
    CHECK(number_value(real).tag != kWhole);
  }
}

TEST_CASE("80-bit numbers print as in C") {
  using runtime::text::Extended;
  const auto check = [](long double number) {
    char expected[5000];
    std::snprintf(expected, sizeof expected, "%Lf", number);
    REQUIRE(runtime::text::format_extended(number).view() == expected);
  };
  for (const long double edge : {0.0L, -0.0L, 0.0078125L, 0.0234375L, 0.9999996L, 1e-4940L,
                                 __LDBL_MAX__, -__builtin_infl(), __builtin_nanl("")}) {
    check(edge);
  }
  fuzz::Random random(1);
  for (int round = 0; round < 5000; ++round) {
    const uint64_t significand = random.bits() << random.below(64) | uint64_t{1} << 63;
    const unsigned exponent = round % 100 == 0 ? random.between(1, Extended::kExponentMask - 1)
                                               : Extended::kBias - 80 + random.below(200);
    check(Extended{significand, static_cast<uint16_t>(exponent)}.number());
  }
}

}  // namespace
}  // namespace aot::atto
