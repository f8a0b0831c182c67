#pragma once

#include <functional>
#include <initializer_list>
#include <string>
#include <string_view>
#include <utility>

#include "codegen/ir/module.hpp"
#include "codegen/x64/emission/argument.hpp"
#include "codegen/x64/emission/constant_pool.hpp"
#include "codegen/x64/emission/relaxation.hpp"

namespace codegen::x64 {

using DescribeLocation = std::function<std::string(ir::LocationId)>;

// The assembly text of what the encoder is given, for people to read.
class Listing {
 public:
  Listing(const ir::Module& module, DescribeLocation describe_location)
      : module_(module), describe_location_(std::move(describe_location)) {}

  void begin_function(std::string_view name);
  void end_function() { text_ += '\n'; }
  void comment(std::string_view text);
  void location(ir::LocationId location) { comment(describe_location_(location)); }
  void label(Label label);

  void instruction(Mnemonic mnemonic, std::initializer_list<Argument> arguments);
  void jump(Label target);
  void jump_if(Flag flag, Label target);
  void call(std::string_view name);

  std::string finish(const ConstantPool& pool) &&;

 private:
  void line(std::string_view mnemonic, std::string_view operands);
  std::string describe(const Argument& argument) const;

  const ir::Module& module_;
  DescribeLocation describe_location_;
  std::string text_;
};

}  // namespace codegen::x64
