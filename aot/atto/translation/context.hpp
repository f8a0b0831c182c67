// What the functions of a translated program share: its data, and each other.
#pragma once

#include <cstdint>
#include <map>
#include <vector>

#include "aot/atto/program.hpp"
#include "aot/atto/translation/runtime_functions.hpp"
#include "aot/translation/step_functions.hpp"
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
  ir::LocationId heading_of(uint32_t code) const {
    return module.functions[functions[code]].location;
  }
  ir::LocationId location_of(uint32_t code, uint32_t word) const {
    return ir::LocationId(heading_of(code).index() + 1 + word);
  }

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
  translation::StepFunctions steps;

 private:
  std::map<int32_t, Slot> slots_;
  std::map<int32_t, ir::DataId> literals_;
  translation::RuntimeDeclarations declarations_;
};

}  // namespace aot::atto
