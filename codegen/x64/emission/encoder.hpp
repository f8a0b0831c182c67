#pragma once

#include <cstdint>
#include <initializer_list>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "codegen/object/machine_code.hpp"
#include "codegen/x64/emission/argument.hpp"
#include "codegen/x64/emission/assembler.hpp"
#include "codegen/x64/emission/constant_pool.hpp"
#include "codegen/x64/emission/listing.hpp"
#include "codegen/x64/emission/relaxation.hpp"

namespace codegen::x64 {

// Collects a module's instructions, constants and the facts about them that an object file needs.
class Encoder {
 public:
  // With `describe_location`, it also writes MachineCode::assembly.
  Encoder(const ir::Module& module, const DescribeLocation& describe_location);

  // `home_depth` is as in object::FunctionCode.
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

  ConstantPool& pool() { return pool_; }

  object::MachineCode finish() &&;

 private:
  uint32_t offset() const { return draft_.offset(); }
  void add_flexible(Flexible part);
  void add_call_site();

  const ir::Module& module_;
  Assembler draft_;
  std::vector<Flexible> flexible_;
  IdVector<Label, uint32_t> labels_;
  ConstantPool pool_;
  std::optional<Listing> listing_;
  object::MachineCode code_;
  ir::LocationId location_;
  Label loop_end_;
};

}  // namespace codegen::x64
