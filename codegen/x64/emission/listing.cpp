// Intel syntax, one instruction a line. Names come from the user's program, so their control
// characters are replaced.
#include "codegen/x64/emission/listing.hpp"

#include <fmt/core.h>

#include <initializer_list>
#include <string>
#include <string_view>
#include <utility>

#include "codegen/object/names.hpp"
#include "codegen/x64/emission/assembler.hpp"

namespace codegen::x64 {
namespace {

using object::printable;

// By Flag.
constexpr std::string_view kJumpNames[] = {"jo", "jno", "jb", "jae", "je", "jne", "jbe", "ja",
                                           "js", "jns", "jp", "jnp", "jl", "jge", "jle", "jg"};

std::string_view name_of_size(uint8_t size) {
  switch (size) {
    case 0: return "";
    case 1: return "byte ptr ";
    case 2: return "word ptr ";
    case 4: return "dword ptr ";
    case 8: return "qword ptr ";
    default: return "xmmword ptr ";
  }
}

std::string name_of_label(Label label) {
  return fmt::format(".L{}", label.index());
}

}  // namespace

void Listing::line(std::string_view mnemonic, std::string_view operands) {
  text_ += fmt::format("    {}{}{}\n", mnemonic, operands.empty() ? "" : " ", operands);
}

void Listing::begin_function(std::string_view name) {
  text_ += printable(name) + ":\n";
}

void Listing::comment(std::string_view text) {
  text_ += fmt::format("  ; {}\n", printable(text));
}

void Listing::label(Label label) {
  text_ += name_of_label(label) + ":\n";
}

void Listing::instruction(Mnemonic mnemonic, std::initializer_list<Argument> arguments) {
  std::string operands;
  for (const Argument& argument : arguments) {
    operands += (operands.empty() ? "" : ", ") + describe(argument);
  }
  line(name_of_mnemonic(mnemonic), operands);
}

void Listing::jump(Label target) {
  line("jmp", name_of_label(target));
}

void Listing::jump_if(Flag flag, Label target) {
  line(kJumpNames[static_cast<size_t>(flag)], name_of_label(target));
}

void Listing::call(std::string_view name) {
  line("call", printable(name));
}

std::string Listing::finish(const ConstantPool& pool) && {
  if (!pool.words().empty()) text_ += ".Lpool:\n";
  for (const ConstantPool::Word& word : pool.words()) {
    if (word.label) {
      line(".quad", name_of_label(word.label));
    } else if (word.data) {
      line(".quad", printable(module_.data[word.data].name));
    } else {
      line(".quad", fmt::format("{:#018x}", static_cast<uint64_t>(word.bits)));
    }
  }
  return std::move(text_);
}

std::string Listing::describe(const Argument& argument) const {
  if (argument.kind == Argument::Kind::Register) {
    return name_of_register(argument.base, argument.size);
  }
  std::string sum;
  const auto add = [&](const std::string& term) { sum += sum.empty() ? term : " + " + term; };
  const Symbol& symbol = argument.symbol;
  if (symbol.is_pool) add(".Lpool");
  if (symbol.data) add(printable(module_.data[symbol.data].name));
  if (!symbol.name.empty()) add(printable(symbol.name));
  if (argument.base != Register::None) add(name_of_register(argument.base, kWordSize));
  if (argument.index != Register::None) {
    add(name_of_register(argument.index, kWordSize));
    if (argument.shift != 0) sum += fmt::format("*{}", 1 << argument.shift);
  }
  if (argument.value < 0 && !sum.empty()) {
    sum += fmt::format(" - {}", -argument.value);
  } else if (argument.value != 0 || sum.empty()) {
    add(std::to_string(argument.value));
  }
  if (argument.kind == Argument::Kind::Immediate) return symbol ? "offset " + sum : sum;
  return fmt::format("{}[{}]", name_of_size(argument.size), sum);
}

}  // namespace codegen::x64
