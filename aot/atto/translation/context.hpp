// What the functions of a translated program share: its data, and each other.
#pragma once

#include <map>
#include <vector>

#include "aot/atto/program.hpp"
#include "aot/atto/translation/runtime_functions.hpp"
#include "codegen/ir/module.hpp"

namespace aot::atto {

// Where a variable lies in Context::variables. The busiest come first.
using Slot = uint32_t;

class Context {
 public:
  // `ranking` is that of Forecast::variables.
  Context(const Program& program, ir::Module& module, const std::vector<int32_t>& ranking);

  ir::FunctionId declare(const rt::Function& callee);
  // The runtime::String of a string constant.
  ir::DataId literal(int32_t constant);
  Slot slot_of(int32_t variable) const { return slots_.at(variable); }
  Slot slot_count() const { return slots_.size(); }

  const Program& program;
  ir::Module& module;
  ir::Region stack_region;
  ir::Region variable_region;
  ir::DataId stacks;  // An abi::Stack for each code.
  ir::DataId variables;
  // By code: (number of active calls) -> (tag, bits).
  std::vector<ir::FunctionId> functions;
  // The same, with the number of the code as a second argument.
  ir::FunctionId dispatcher;

 private:
  void add_heap_description();

  std::map<int32_t, Slot> slots_;
  std::map<int32_t, ir::DataId> literals_;
  translation::RuntimeDeclarations declarations_;
};

}  // namespace aot::atto
