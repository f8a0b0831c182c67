#include <fmt/core.h>

#include <bit>

#include "aot/atlas/listing/writer.hpp"
#include "aot/support/diagnostics.hpp"
#include "aot/support/unicode.hpp"
#include "tests/unit/atlas/helpers.hpp"

namespace aot::atlas::testing {
namespace {

using namespace std::string_literals;

Module with_constant(const std::string& text) {
  return load_text("section .data\n0 = " + text + "\nsection .text\nmain:\n").module;
}

Constant float64(double value) {
  return {Kind::Float64, std::bit_cast<uint64_t>(value)};
}

std::string replaced(std::string text, const std::string& from, const std::string& to) {
  REQUIRE(text.find(from) != std::string::npos);
  for (size_t at = 0; (at = text.find(from, at)) != std::string::npos; at += to.size()) {
    text.replace(at, from.size(), to);
  }
  return text;
}

TEST_CASE("each form of constant is read, and written so that it reads back") {
  const std::vector<std::pair<std::string, Constant>> cases{
      {"()", {}},
      {"unit : ()", {}},
      {"int8 : -128", {Kind::Int8, uint64_t{0} - 128}},
      {"INT16:+0x7fFF", {Kind::Int16, 32767}},
      {"int64 : -9223372036854775808", {Kind::Int64, uint64_t{1} << 63}},
      {"uint32 : 0010", {Kind::UInt32, 10}},
      {"uint64 : 18446744073709551615", {Kind::UInt64, UINT64_MAX}},
      {"float32 : 0.1", {Kind::Float32, 0x3DCCCCCD}},
      {"float32 : 1.00000005960464477539062500001", {Kind::Float32, 0x3F800001}},
      {"float64 : 1", float64(1)},
      {"float64 : 5e-324", {Kind::Float64, 1}},
      {"float64 : -inf", {Kind::Float64, 0xFFF0000000000000}},
      {"NaN", {Kind::Float64, 0x7FF8000000000000}},
      {"2.5", float64(2.5)},
      {"1", {Kind::Whole, 1}},
      {"18446744073709551615", {Kind::Whole, UINT64_MAX}},
      {"18446744073709551616", float64(0x1p64)},
      {"-9223372036854775808", {Kind::NegativeWhole, uint64_t{1} << 63}},
      {"-9223372036854775809", float64(-0x1p63)},
      {"-0", float64(-0.0)},
      {"True", {Kind::Bool, 1}},
      {"bool : false", {Kind::Bool, 0}},
      {"'''", {Kind::Char, '\''}},
      {"'\\'", {Kind::Char, '\\'}},
      {"';' ; comment", {Kind::Char, ';'}},
      {"'\n'", {Kind::Char, '\n'}},
      {"'\r'", {Kind::Char, '\r'}},
      {"char : '€'", {Kind::Char, 0x20AC}},
      {"char : U+1F600", {Kind::Char, 0x1F600}},
      {R"("a\n // b\")", {Kind::String, 0, R"(a\n // b\)"}},
      {"string : \"a\r\nsection .text\"", {Kind::String, 0, "a\r\nsection .text"}},
      {R"(str : "\n\r\t\0\\\"\u{20AC}\u{7f}")", {Kind::String, 0, "\n\r\t\0\\\"€\x7F"s}},
      {"function : @0003", {Kind::Function, 3}},
      {"[]", {Kind::Array}},
      {"[1, // first\n [\"]\"],\n]",
       {Kind::Array, 0, "", {{Kind::Whole, 1}, {Kind::Array, 0, "", {{Kind::String, 0, "]"}}}}}},
  };
  for (const auto& [text, expected] : cases) {
    INFO(text);
    const Module module = with_constant(text);
    CHECK(module.constants.at(0) == expected);
    CHECK(load_text(write_listing(module)).module.constants.at(0) == expected);
  }
}

TEST_CASE("a listing as people save it gives the same module") {
  const std::string clean =
      "section .data\n\t0010 = 0\n\t0 = string : \"two\nlines\"\n\t1 = char : '\n'\n"
      "\t2 = 2\n\t3 = 3\n\t4 = 4\n\t5 = 5\n\t6 = 6\n\t7 = 7\n\t8 = 8\n\t9 = 9\n"
      "section .structs\nsection .text\nmain:\n\tLOAD_CONST &0010 // note\n\tneg.int8\n"
      "\tCAST_TO #8\n\tHALT\n";
  std::string utf16 = "\xFF\xFE";
  for (const char letter : replaced(clean, "\n", "\r\n")) utf16 += {letter, '\0'};
  const std::vector<std::string> variants{
      "\xEF\xBB\xBF" + clean,
      utf16,
      replaced(clean, "\n", "\r\n"),
      replaced(clean, "\n", "\r"),
      clean.substr(0, clean.size() - 1),
      "```ts\n" + clean + "```\n",
      replaced(clean, "\t", ""),
      replaced(clean, " ", "\t \t"),
      replaced(replaced(clean, " ", "\u00A0"), "\t", "\u00A0\u2003"),
      replaced(clean, " ", "\xA0"),
      replaced(clean, "// note", "; caf\xE9"),
      replaced(clean, "section .structs\n", ""),
      replaced(clean, "section .text", "SECTION .Text"),
      replaced(clean, "LOAD_CONST", "load_const"),
      replaced(clean, "neg.int8", "NEG.Int8"),
      replaced(clean, "0010", "0xA"),
      replaced(clean, "&0010", "10"),
      replaced(clean, "main:", "\033[1;32mmain\033[0;39m:"),
      replaced(clean, "#8", "String"),
      replaced(clean, "main:\n\t", "main: "),
  };
  const std::string expected = write_listing(load_text(clean).module);
  for (const std::string& variant : variants) {
    INFO(support::printable(variant));
    CHECK(write_listing(load_text(variant).module) == expected);
  }
}

TEST_CASE("names may hold what the compiler puts in them") {
  const std::string name = GENERATE("Vec::with capacity", "Box_&const [int64; 3].get", "section",
                                    "Span::around", "größe", "a//b", "x:");
  const std::string listing = fmt::format(
      "section .structs\n{0} @0\nsection .functions\n{0} @2\nsection .text\nCALL @2\nHALT\nRETURN",
      name);
  const Module module = load_text(write_listing(load_text(listing).module)).module;
  CHECK(module.structs.at(0).name == name);
  CHECK(module.functions.at(1).name == name);
  CHECK(module.functions.at(1).start == 2);
}

TEST_CASE("a function starts at its label, and other labels are only places") {
  const Module module = load_text(
                            "section .functions\nfirst @7\nsection .text\n"
                            "main: CALL second\ninner: CALL @7\nJMP inner\n"
                            "first:\nsecond: JMP end\nNOOP\nend:")
                            .module;
  CHECK(module.functions == std::vector<FunctionDeclaration>{{"main", 0, 0, 0, 3},
                                                             {"second", 1, 0, 3, 5},
                                                             {"first", 7, 0, 3, 3}});
  CHECK(module.code[2].operand == -2);
  CHECK(module.code[3].operand == 1);
}

TEST_CASE("opcodes have the numbers of release 0.7.3") {
  const std::vector<std::pair<std::string, int>> numbers{
      {"LOAD_CONST", 0},        {"NEW_ARRAY", 10},     {"INT_ADD", 11},   {"FLOAT_ADD", 12},
      {"UINT_DIV", 22},         {"UINT_MOD", 24},      {"INT_EQUAL", 26}, {"CHAR_NOT_EQUAL", 35},
      {"INT_GREATER_THAN", 36}, {"INT_LESS_THAN", 42}, {"BOOL_AND", 48},  {"RETURN", 55},
      {"LOAD_VAR_ADDR", 60},    {"CLONE_STRING", 66},  {"NOOP", 254},     {"HALT", 255}};
  for (const auto& [mnemonic, number] : numbers) CHECK(find_mnemonic(mnemonic)->number == number);
}

TEST_CASE("every instruction reads back as it was written") {
  Module module = load_text("section .text\nmain: HALT").module;
  for (const OpcodeInfo& opcode : all_opcodes()) {
    if (opcode.form == OperandForm::Type) {
      for (const KindInfo& type : kKinds) {
        if (opcode.types.contains(type.kind)) module.code.push_back({opcode.number, type.code});
      }
    } else if (opcode.form == OperandForm::Jump) {
      module.code.push_back({opcode.number, -(1 << 23)});
    } else {
      module.code.push_back({opcode.number, opcode.form == OperandForm::None ? 0 : 0xFFFFFF});
    }
  }
  // Atlas77's 69, CALL_INDIRECT and 209 typed instructions follow the HALT.
  CHECK(module.code.size() == 1 + 69 + 1 + 209);
  CHECK(load_text(write_listing(module)).module.code == module.code);
}

TEST_CASE("an instruction's text says what its operand stands for") {
  const auto [module, program, files] = load_text(with_code("main: LOAD_CONST &0\nEXTERN_CALL &2"));
  const std::vector<Step>& steps = program.functions[0].blocks[0].steps;
  CHECK(step_text(module, steps.at(0)) == "LOAD_CONST &0000   // int64 : 7");
  CHECK(step_text(module, steps.at(1)) == "EXTERN_CALL &0002  // println");
  CHECK(step_text(module, steps.at(2)) == "(end of function)");
}

// Each file ends with the messages that it should get, after `//> `.
TEST_CASE("faulty listings get the messages that they state") {
  for (const std::string& path : files_in("unit/atlas/rejections")) {
    INFO(path);
    const std::string text = support::read_file(path);
    const std::string expected = replaced(text.substr(text.find("//> ")), "//> ", "");
    std::vector<support::Diagnostic> found;
    try {
      load_text(text);
    } catch (const support::Error& error) {
      found = error.diagnostics();
    }
    for (support::Diagnostic& diagnostic : found) diagnostic.location.excerpt.clear();
    CHECK(support::render(found) == expected);
  }
}

}  // namespace
}  // namespace aot::atlas::testing
