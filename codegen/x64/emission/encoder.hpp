#pragma once

#include <functional>
#include <initializer_list>
#include <map>
#include <memory>
#include <span>
#include <string_view>

#include "codegen/object/machine_code.hpp"
#include "codegen/x64/emission/relaxation.hpp"
#include "codegen/x64/machine/registers.hpp"

namespace codegen::x64 {

// An address that is not known before linking, if any member is set.
struct Symbol {
  ir::DataId data{};
  std::string_view name{};
  bool is_pool = false;  // The constants after the code.

  explicit operator bool() const { return data || !name.empty() || is_pool; }
};

// An operand of an x86 instruction.
struct Argument {
  enum class Kind : uint8_t { Register, Immediate, Memory };

  Kind kind;
  uint8_t size = 8;
  Register base = Register::None;  // Or the register itself.
  Register index = Register::None;
  uint8_t shift = 0;
  int64_t value = 0;  // The immediate or the displacement, to which the symbol is added.
  Symbol symbol{};

  static Argument of(Register reg, uint8_t size = 8) { return {Kind::Register, size, reg}; }
  static Argument immediate(int64_t value) { return {.kind = Kind::Immediate, .value = value}; }
  static Argument memory(Register base, int64_t displacement, uint8_t size = 8) {
    return {.kind = Kind::Memory, .size = size, .base = base, .value = displacement};
  }
};

// Collects a module's instructions, constants and the facts about them that an object file needs.
// asmjit encodes the instructions into a draft, and Relaxation fills in jumps and padding.
class Encoder {
 public:
  using DescribeLocation = std::function<std::string(ir::LocationId)>;

  Encoder(const ir::Module& module, DescribeLocation describe_location);
  ~Encoder();

  void begin_function(ir::FunctionId function, uint32_t home_depth);
  void end_function();
  void set_location(ir::LocationId location);
  // `size` counts the return address, under which the registers were pushed in this order.
  void set_frame(uint32_t size, std::span<const Register> saved);

  Label new_label() { return labels_.add(0); }
  void bind(Label label);
  // Around a loop that is worth some padding.
  void begin_inner_loop();
  void end_inner_loop();

  void emit(Mnemonic mnemonic, std::initializer_list<Argument> arguments);
  void jump(Label target);
  void jump_if(Flag flag, Label target);
  void call(ir::FunctionId callee);
  void call(std::string_view symbol);

  // Sixteen aligned bytes that hold the bits, plus the data's address, twice.
  Argument constant(int64_t bits, ir::DataId data, uint8_t size);
  Argument jump_table(std::span<const Label> targets, Register index);

  object::MachineCode finish() &&;

 private:
  struct Assembler;

  // Eight bytes of the pool.
  struct PoolWord {
    int64_t bits = 0;
    ir::DataId data{};
    Label label{};
  };

  uint32_t offset() const;
  void add_flexible(Flexible part);
  void add_relocation(uint32_t field, const Argument& argument);
  void add_call_site();
  Argument pool_entry(size_t word, uint8_t size) const;
  void append_pool(const Relaxation& relaxation);

  bool is_listing() const { return static_cast<bool>(describe_location_); }
  void list(std::string_view mnemonic, std::string_view operands);
  void list_pool();
  std::string describe(const Argument& argument) const;

  const ir::Module& module_;
  DescribeLocation describe_location_;
  std::unique_ptr<Assembler> assembler_;
  object::MachineCode code_;  // With offsets in the draft, until it is finished.
  std::vector<Flexible> flexible_;
  IdVector<Label, uint32_t> labels_;  // The first are those of the functions.
  std::vector<PoolWord> pool_;
  std::map<std::pair<int64_t, ir::DataId>, size_t> constants_;
  ir::LocationId location_;
  Label loop_end_;
};

}  // namespace codegen::x64
