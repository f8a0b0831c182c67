// A label may be used before it is defined, so each use is recorded and filled in at the end.

#include "aot/atlas/listing/code_reader.hpp"

#include <fmt/core.h>

#include <set>
#include <utility>

#include "aot/atlas/limits.hpp"
#include "aot/atlas/placement.hpp"
#include "aot/support/spelling.hpp"
#include "aot/support/unicode.hpp"

namespace aot::atlas {
namespace {

using support::quote;

// The size of the label that a line starts with, up to its colon; npos if there is none. A name
// may hold `::`, and blanks too if nothing follows it on the line.
size_t label_size(std::string_view line) {
  size_t colon = line.find(':');
  while (colon != std::string_view::npos && line.substr(colon).starts_with("::")) {
    colon = line.find(':', colon + 2);
  }
  if (colon == std::string_view::npos || colon + 1 == line.size()) return colon;
  const bool is_one_word =
      trim_end(line.substr(0, colon)).find_first_of(" \t") == std::string_view::npos;
  return is_one_word ? colon : std::string_view::npos;
}

std::string suggest_mnemonic(std::string_view word) {
  support::Suggestion suggestion(word);
  for (const OpcodeInfo& opcode : all_opcodes()) {
    if (opcode.form != OperandForm::Type) {
      suggestion.consider(opcode.mnemonic);
      continue;
    }
    for (const Kind type : opcode.types) {
      suggestion.consider(mnemonic_of({opcode.number, kind_code(type)}));
    }
  }
  return suggestion.hint();
}

std::string_view describe_operand(OperandForm form) {
  switch (form) {
    case OperandForm::Slot: return "a slot number (@n)";
    case OperandForm::Function: return "a function number (@n) or a label";
    case OperandForm::Struct: return "a struct number (#n)";
    case OperandForm::Field: return "a field number (#n)";
    case OperandForm::Count: return "a count (#n)";
    case OperandForm::CastTarget: return "a type or its number (#n)";
    default: return "a constant number (&n)";
  }
}

// A typographic dash is a minus sign gone wrong, not the start of a name.
bool starts_name(const Scanner& scanner) {
  constexpr std::string_view kStartsOfNumbers = "0123456789+-@#&";
  return !scanner.at_line_end() &&
         kStartsOfNumbers.find(scanner.peek()) == std::string_view::npos &&
         !support::is_dash(support::first_code_point(scanner.rest()).value);
}

}  // namespace

void CodeReader::read_line() {
  if (read_label() && scanner_.at_line_end()) return;
  read_instruction();
}

bool CodeReader::read_label() {
  if (scanner_.peek() != '"' && scanner_.rest_of_line().find(':') == std::string_view::npos) {
    return false;
  }
  const size_t size = label_size(scanner_.before_comment());
  if (scanner_.peek() != '"' && size == std::string_view::npos) return false;
  const std::string_view start = scanner_.rest();
  Label label{scanner_.name(size), static_cast<uint32_t>(module_.code.size())};
  const std::string_view text = scanner_.since(start);
  scanner_.expect(":");
  if (module_.labels.size() == kMaxDeclarations) {
    scanner_.fail(text, support::too_many("labels", kMaxDeclarations));
  }
  const auto [first, is_new] = definitions_.emplace(label.name, Definition{label.position, text});
  if (!is_new) {
    scanner_.fail(text, fmt::format("the label {} is already defined on line {}", quote(label.name),
                                    scanner_.locate(first->second.text).line));
  }
  module_.labels.push_back(std::move(label));
  return true;
}

void CodeReader::read_instruction() {
  const std::string_view mnemonic = scanner_.peek_word();
  if (module_.code.size() >= kMaxInstructions) {
    scanner_.fail(mnemonic, support::too_many("instructions", kMaxInstructions));
  }
  // A faulty instruction keeps its place, so that positions after it are right.
  module_.code.emplace_back();
  module_.lines.push_back(scanner_.line());
  spans_.instructions.push_back({scanner_.span_of(mnemonic), scanner_.span_of(mnemonic)});

  Instruction instruction = read_mnemonic();
  const OpcodeInfo& opcode = instruction.info();
  if (opcode.form == OperandForm::None || opcode.form == OperandForm::Type) {
    if (!scanner_.at_line_end()) {
      scanner_.fail_expected(fmt::format("the end of the line, since {} has no operand", mnemonic));
    }
  } else {
    const std::string_view start = scanner_.rest();
    instruction.operand = read_operand(opcode);
    spans_.instructions.back().operand = scanner_.span_of(scanner_.since(start));
  }
  module_.code.back() = instruction;
}

Instruction CodeReader::read_mnemonic() {
  const std::string_view word = scanner_.word();
  if (word.empty()) scanner_.fail_expected("an instruction or a label");
  const size_t dot = word.find('.');
  const bool has_suffix = dot != std::string_view::npos;
  const OpcodeInfo* opcode = find_mnemonic(word.substr(0, dot));
  if (opcode == nullptr || (has_suffix && opcode->form != OperandForm::Type)) {
    scanner_.fail(word, "unknown instruction " + quote(word) + suggest_mnemonic(word));
  }
  if (opcode->form != OperandForm::Type) return {opcode->number};
  if (!has_suffix) {
    scanner_.fail(word,
                  fmt::format("{} needs a type, as in '{}.int64'", quote(word), opcode->mnemonic));
  }
  const Kind type =
      scanner_.type_named(word.substr(dot + 1), opcode->types, quote(opcode->mnemonic));
  return {opcode->number, kind_code(type)};
}

int32_t CodeReader::read_operand(const OpcodeInfo& opcode) {
  if (opcode.form == OperandForm::Jump) return read_jump();
  const char mark = sigil(opcode.form);
  scanner_.accept({&mark, 1});
  if (opcode.form == OperandForm::Function && starts_name(scanner_)) {
    return read_label_use(calls_);
  }
  if (opcode.form == OperandForm::CastTarget && starts_name(scanner_)) {
    return kind_code(scanner_.type_named(scanner_.word(), opcode.types, "a cast"));
  }
  return static_cast<int32_t>(scanner_.number(describe_operand(opcode.form), kMaxOperand));
}

int32_t CodeReader::read_jump() {
  if (starts_name(scanner_)) return read_label_use(jumps_);
  const bool is_backward = scanner_.accept("-");
  if (!is_backward) scanner_.accept("+");
  const auto distance = static_cast<int32_t>(
      scanner_.number("an offset or a label", is_backward ? -kMinJump : kMaxJump));
  return is_backward ? -distance : distance;
}

int32_t CodeReader::read_label_use(std::vector<Use>& uses) {
  const std::string_view start = scanner_.rest();
  std::string name = scanner_.name(scanner_.before_comment().size());
  uses.push_back(
      {static_cast<uint32_t>(module_.code.size() - 1), std::move(name), scanner_.since(start)});
  return kMaxOperand;  // Until it is resolved, it must not claim a low function number.
}

std::map<std::string, uint32_t> CodeReader::declare_functions() {
  std::map<std::string, uint32_t> numbers;
  for (const FunctionDeclaration& function : module_.functions) {
    numbers.emplace(function.name, function.number);
  }
  std::set<std::string_view> wanted{kEntryName};
  for (const Use& call : calls_) wanted.insert(call.name);
  const std::vector<uint32_t> unused = unused_function_numbers(module_, wanted.size());
  auto number = unused.begin();
  for (const Label& label : module_.labels) {
    if (!wanted.contains(label.name) || !numbers.emplace(label.name, *number).second) continue;
    module_.functions.push_back({label.name, *number++});
    spans_.functions.emplace(label.name, scanner_.span_of(definitions_.at(label.name).text));
    if (number == unused.end()) break;
  }
  return numbers;
}

void CodeReader::resolve_labels(support::Diagnostics& diagnostics) {
  for (const Use& jump : jumps_) {
    const auto label = definitions_.find(jump.name);
    if (label == definitions_.end()) {
      report_unknown(jump, diagnostics);
      continue;
    }
    static_assert(kMaxInstructions <= kMaxJump);
    module_.code[jump.instruction].operand =
        static_cast<int32_t>(int64_t{label->second.position} - jump.instruction - 1);
  }
  const std::map<std::string, uint32_t> numbers = declare_functions();
  for (const Use& call : calls_) {
    const auto function = numbers.find(call.name);
    if (function == numbers.end()) {
      report_unknown(call, diagnostics);
      continue;
    }
    module_.code[call.instruction].operand = static_cast<int32_t>(function->second);
  }
}

void CodeReader::report_unknown(const Use& use, support::Diagnostics& diagnostics) const {
  diagnostics.error(scanner_.locate(use.text),
                    "unknown label " + quote(use.name) + suggest_label(module_, use.name));
}

}  // namespace aot::atlas
