// asmjit knows nothing of our symbols. It is given a number in their place, whose bytes then show
// where in the instruction the linker has to put the address.
#include "codegen/x64/emission/assembler.hpp"

#include <asmjit/x86.h>
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <bit>
#include <initializer_list>
#include <memory>
#include <new>
#include <span>
#include <stdexcept>
#include <string>

namespace codegen::x64 {
namespace {

namespace x86 = asmjit::x86;

constexpr size_t kMaxArguments = 3;
// It needs all 32 bits, and no opcode or ModRM byte before a displacement can continue its pattern.
constexpr int32_t kPlaceholder = 0x7A6B5C4D;
constexpr auto kPlaceholderBytes = std::bit_cast<std::array<uint8_t, kFieldSize>>(kPlaceholder);

void require_success(asmjit::Error error, Mnemonic mnemonic = 0) {
  if (error == asmjit::kErrorOk) return;
  if (error == asmjit::kErrorOutOfMemory) throw std::bad_alloc();
  throw std::logic_error(fmt::format("cannot encode x86 instruction {}: {}", mnemonic,
                                     asmjit::DebugUtils::errorAsString(error)));
}

x86::Reg encode_register(Register reg, uint8_t size) {
  if (is_xmm(reg)) return x86::xmm(number(reg) - number(Register::Xmm0));
  switch (size) {
    case 1: return x86::gpb(number(reg));
    case 2: return x86::gpw(number(reg));
    case 4: return x86::gpd(number(reg));
    default: return x86::gpq(number(reg));
  }
}

asmjit::Operand encode_argument(const Argument& argument) {
  const int64_t value = argument.symbol ? kPlaceholder : argument.value;
  if (argument.kind == Argument::Kind::Immediate) return asmjit::Imm(value);
  if (argument.kind == Argument::Kind::Register) {
    return encode_register(argument.base, argument.size);
  }
  x86::Mem memory = argument.base == Register::None
                        ? x86::ptr_abs(static_cast<uint64_t>(value))
                        : x86::ptr(x86::gpq(number(argument.base)), static_cast<int32_t>(value));
  if (argument.index != Register::None) {
    memory.setIndex(x86::gpq(number(argument.index)), argument.shift);
  }
  memory.setSize(argument.size);
  return memory;
}

}  // namespace

struct Assembler::State {
  asmjit::CodeHolder holder;
  x86::Assembler x86;
};

Assembler::Assembler() : state_(std::make_unique<State>()) {
  require_success(state_->holder.init(asmjit::Environment(asmjit::Arch::kX64)));
  require_success(state_->holder.attach(&state_->x86));
}

Assembler::~Assembler() = default;

std::span<const uint8_t> Assembler::bytes() const {
  return {state_->x86.bufferData(), state_->x86.offset()};
}

void Assembler::append(std::initializer_list<uint8_t> bytes) {
  require_success(state_->x86.embed(bytes.begin(), bytes.size()));
}

void Assembler::encode(Mnemonic mnemonic, std::initializer_list<Argument> arguments) {
  std::array<asmjit::Operand, kMaxArguments> operands;
  std::ranges::transform(arguments, operands.begin(), encode_argument);
  last_instruction_ = offset();
  require_success(state_->x86.emitOpArray(mnemonic, operands.data(), arguments.size()), mnemonic);
}

uint32_t Assembler::clear_field(const Argument& argument) {
  uint8_t* const start = state_->x86.bufferData();
  uint8_t* const end = start + offset();
  uint8_t* const field = argument.kind == Argument::Kind::Immediate
                             ? end - kFieldSize
                             : std::search(start + last_instruction_, end,
                                           kPlaceholderBytes.begin(), kPlaceholderBytes.end());
  std::fill_n(field, kFieldSize, 0);
  return static_cast<uint32_t>(field - start);
}

std::string name_of_register(Register reg, uint8_t size) {
  asmjit::String name;
  asmjit::Formatter::formatOperand(name, {}, nullptr, asmjit::Arch::kX64,
                                   encode_register(reg, size));
  return name.data();
}

std::string name_of_mnemonic(Mnemonic mnemonic) {
  asmjit::String name;
  asmjit::InstAPI::instIdToString(asmjit::Arch::kX64, mnemonic, name);
  return name.data();
}

}  // namespace codegen::x64
