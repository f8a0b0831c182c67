#include "codegen/x64/emission/encoder.hpp"

#include <asmjit/x86.h>
#include <fmt/core.h>

#include <algorithm>
#include <stdexcept>

#include "codegen/x64/machine/machine_ir.hpp"

namespace codegen::x64 {
namespace {

namespace x86 = asmjit::x86;
using object::CodeRelocation;

constexpr uint32_t kPoolAlignment = 16;
constexpr uint32_t kFieldSize = 4;
constexpr size_t kMaxArguments = 3;
// Stands for a symbol in the draft. It needs all 32 bits, and no opcode or ModRM byte before a
// displacement can continue its pattern.
constexpr int32_t kPlaceholder = 0x7A6B5C4D;
constexpr uint8_t kPlaceholderBytes[] = {0x4D, 0x5C, 0x6B, 0x7A};

constexpr uint8_t kDwarfNumbers[] = {0, 2, 1, 3, 7, 6, 4, 5, 8, 9, 10, 11, 12, 13, 14, 15};
constexpr std::string_view kJumpNames[] = {"jo", "jno", "jb", "jae", "je", "jne", "jbe", "ja",
                                           "js", "jns", "jp", "jnp", "jl", "jge", "jle", "jg"};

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

// Names come from the user's program, and must not break the listing's lines.
std::string on_one_line(std::string_view text) {
  std::string line(text);
  std::ranges::replace_if(
      line, [](unsigned char character) { return character < ' ' || character == 0x7F; }, '?');
  return line;
}

std::string name_of_label(Label label) {
  return fmt::format(".L{}", label.index());
}

// Of several rows at one offset, the last holds.
template <typename Row>
void move_rows(std::vector<Row>& rows, const Relaxation& relaxation) {
  std::vector<Row> moved;
  for (Row& row : rows) {
    row.offset = relaxation.final_offset(row.offset);
    if (!moved.empty() && moved.back().offset == row.offset) moved.pop_back();
    moved.push_back(std::move(row));
  }
  rows = std::move(moved);
}

}  // namespace

struct Encoder::Assembler {
  asmjit::CodeHolder holder;
  x86::Assembler x86;

  std::span<uint8_t> bytes() const { return {x86.bufferData(), x86.offset()}; }
};

Encoder::Encoder(const ir::Module& module, DescribeLocation describe_location)
    : module_(module),
      describe_location_(std::move(describe_location)),
      assembler_(std::make_unique<Assembler>()),
      labels_(module.functions.size()) {
  require_success(assembler_->holder.init(asmjit::Environment(asmjit::Arch::kX64)));
  require_success(assembler_->holder.attach(&assembler_->x86));
}

Encoder::~Encoder() = default;

uint32_t Encoder::offset() const {
  return static_cast<uint32_t>(assembler_->x86.offset());
}

void Encoder::begin_function(ir::FunctionId function, uint32_t home_depth) {
  add_flexible({offset(), Flexible::Kind::FunctionPadding});
  labels_[Label(function.index())] = offset();
  code_.functions.push_back({function, offset(), 0, {{offset(), kWordSize}}, home_depth});
  location_ = module_.functions[function].location;
  code_.locations.push_back({offset(), location_});
  if (is_listing()) code_.assembly += on_one_line(module_.functions[function].name) + ":\n";
}

void Encoder::end_function() {
  object::FunctionCode& function = code_.functions.back();
  function.size = offset() - function.offset;
  std::erase_if(function.frame_states, [&](const auto& state) { return state.offset == offset(); });
  if (is_listing()) code_.assembly += '\n';
}

void Encoder::set_location(ir::LocationId location) {
  if (!location || location == location_) return;
  location_ = location;
  code_.locations.push_back({offset(), location});
  if (!is_listing()) return;
  code_.assembly += fmt::format("  ; {}\n", on_one_line(describe_location_(location)));
}

void Encoder::set_frame(uint32_t size, std::span<const Register> saved) {
  std::vector<object::FrameState>& states = code_.functions.back().frame_states;
  if (states.back().frame_size == size && states.back().saved.size() == saved.size()) return;
  object::FrameState& state = states.emplace_back(object::FrameState{offset(), size});
  uint32_t depth = kWordSize;
  for (const Register reg : saved) {
    state.saved.push_back({kDwarfNumbers[number(reg)], depth += kWordSize});
  }
}

void Encoder::bind(Label label) {
  labels_[label] = offset();
  if (is_listing()) code_.assembly += name_of_label(label) + ":\n";
}

void Encoder::add_flexible(Flexible part) {
  flexible_.push_back(part);
  require_success(assembler_->x86.embedUInt8(0));
}

void Encoder::begin_inner_loop() {
  loop_end_ = new_label();
  add_flexible({offset(), Flexible::Kind::LoopPadding, loop_end_});
  if (is_listing()) code_.assembly += "  ; inner loop\n";
}

void Encoder::end_inner_loop() {
  labels_[loop_end_] = offset();
}

void Encoder::emit(Mnemonic mnemonic, std::initializer_list<Argument> arguments) {
  std::array<asmjit::Operand, kMaxArguments> operands;
  std::ranges::transform(arguments, operands.begin(), encode_argument);
  const uint32_t start = offset();
  require_success(assembler_->x86.emitOpArray(mnemonic, operands.data(), arguments.size()),
                  mnemonic);
  for (const Argument& argument : arguments) {
    if (!argument.symbol) continue;
    const std::span<uint8_t> bytes = assembler_->bytes().subspan(start);
    const auto field = argument.kind == Argument::Kind::Immediate
                           ? bytes.end() - kFieldSize
                           : std::search(bytes.begin(), bytes.end(), std::begin(kPlaceholderBytes),
                                         std::end(kPlaceholderBytes));
    std::fill_n(field, kFieldSize, 0);
    add_relocation(start + (field - bytes.begin()), argument);
  }
  if (!is_listing()) return;
  std::string text;
  for (const Argument& argument : arguments)
    text += (text.empty() ? "" : ", ") + describe(argument);
  list(name_of_mnemonic(mnemonic), text);
}

void Encoder::add_relocation(uint32_t field, const Argument& argument) {
  code_.relocations.push_back({field, CodeRelocation::Kind::Absolute32, argument.value,
                               argument.symbol.data, std::string(argument.symbol.name)});
}

void Encoder::jump(Label target) {
  add_flexible({offset(), Flexible::Kind::Jump, target});
  if (is_listing()) list("jmp", name_of_label(target));
}

void Encoder::jump_if(Flag flag, Label target) {
  if (flag == Flag::FloatEqual) {
    const Label unordered = new_label();
    jump_if(Flag::Parity, unordered);
    jump_if(Flag::Equal, target);
    bind(unordered);
  } else if (flag == Flag::FloatNotEqual) {
    jump_if(Flag::NotEqual, target);
    jump_if(Flag::Parity, target);
  } else {
    add_flexible({offset(), Flexible::Kind::ConditionalJump, target, flag});
    if (is_listing()) list(kJumpNames[static_cast<size_t>(flag)], name_of_label(target));
  }
}

void Encoder::call(ir::FunctionId callee) {
  const ir::Function& function = module_.functions[callee];
  if (function.linkage == ir::Linkage::External) return call(function.name);
  if (!function.has_body()) throw std::logic_error("call of deleted function " + function.name);
  add_flexible({offset(), Flexible::Kind::Call, Label(callee.index())});
  add_call_site();
  if (is_listing()) list("call", on_one_line(function.name));
}

void Encoder::call(std::string_view symbol) {
  static constexpr uint8_t kCall[] = {0xE8, 0, 0, 0, 0};
  require_success(assembler_->x86.embed(kCall, sizeof kCall));
  code_.relocations.push_back({offset() - kFieldSize, CodeRelocation::Kind::Call,
                               -int64_t{kFieldSize}, ir::DataId(), std::string(symbol)});
  add_call_site();
  if (is_listing()) list("call", on_one_line(symbol));
}

void Encoder::add_call_site() {
  const uint32_t frame_size = code_.functions.back().frame_states.back().frame_size;
  code_.call_sites.push_back({offset(), location_, frame_size});
}

Argument Encoder::pool_entry(size_t word, uint8_t size) const {
  Argument entry = Argument::memory(Register::None, static_cast<int64_t>(word * kWordSize), size);
  entry.symbol.is_pool = true;
  return entry;
}

Argument Encoder::constant(int64_t bits, ir::DataId data, uint8_t size) {
  const size_t aligned = round_up(pool_.size(), kPoolAlignment / kWordSize);
  const auto [entry, is_new] = constants_.try_emplace({bits, data}, aligned);
  if (is_new) {
    pool_.resize(aligned);
    pool_.insert(pool_.end(), 2, {bits, data});
  }
  return pool_entry(entry->second, size);
}

Argument Encoder::jump_table(std::span<const Label> targets, Register index) {
  Argument table = pool_entry(pool_.size(), kWordSize);
  table.index = index;
  table.shift = 3;
  for (const Label target : targets) pool_.push_back({.label = target});
  return table;
}

void Encoder::append_pool(const Relaxation& relaxation) {
  constexpr uint8_t kBreakpoint = 0xCC;
  if (pool_.empty()) return;
  std::vector<uint8_t>& bytes = code_.bytes;
  bytes.resize(round_up(bytes.size(), object::kCodeAlignment), kBreakpoint);
  for (CodeRelocation& relocation : code_.relocations) {
    if (!relocation.data && relocation.symbol.empty()) relocation.addend += std::ssize(bytes);
  }
  for (const PoolWord& word : pool_) {
    if (word.data || word.label) {
      const uint32_t addend = word.label ? relaxation.final_offset(labels_[word.label]) : 0;
      code_.relocations.push_back({static_cast<uint32_t>(bytes.size()),
                                   CodeRelocation::Kind::Absolute32, addend, word.data});
    }
    for (uint32_t byte = 0; byte < kWordSize; ++byte) bytes.push_back(word.bits >> 8 * byte & 0xFF);
  }
  if (is_listing()) list_pool();
}

object::MachineCode Encoder::finish() && {
  const Relaxation relaxation(flexible_, labels_);
  code_.bytes = relaxation.expand(assembler_->bytes());
  move_rows(code_.relocations, relaxation);
  move_rows(code_.locations, relaxation);
  for (object::CallSite& site : code_.call_sites) {
    site.return_offset = relaxation.final_offset(site.return_offset);
  }
  for (object::FunctionCode& function : code_.functions) {
    const uint32_t end = relaxation.final_offset(function.offset + function.size);
    function.offset = relaxation.final_offset(function.offset);
    function.size = end - function.offset;
    move_rows(function.frame_states, relaxation);
  }
  append_pool(relaxation);
  return std::move(code_);
}

void Encoder::list(std::string_view mnemonic, std::string_view operands) {
  code_.assembly += fmt::format("    {}{}{}\n", mnemonic, operands.empty() ? "" : " ", operands);
}

void Encoder::list_pool() {
  code_.assembly += ".Lpool:\n";
  for (const PoolWord& word : pool_) {
    if (word.label) {
      list(".quad", name_of_label(word.label));
    } else if (word.data) {
      list(".quad", on_one_line(module_.data[word.data].name));
    } else {
      list(".quad", fmt::format("{:#018x}", static_cast<uint64_t>(word.bits)));
    }
  }
}

std::string Encoder::describe(const Argument& argument) const {
  if (argument.kind == Argument::Kind::Register) {
    return name_of_register(argument.base, argument.size);
  }
  std::string sum;
  const auto add = [&](const std::string& term) { sum += sum.empty() ? term : " + " + term; };
  const Symbol& symbol = argument.symbol;
  if (symbol.is_pool) add(".Lpool");
  if (symbol.data) add(on_one_line(module_.data[symbol.data].name));
  if (!symbol.name.empty()) add(on_one_line(symbol.name));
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
