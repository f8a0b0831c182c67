// What the functions of a translated program share: its data, and each other.
#pragma once

#include <cstdint>
#include <map>
#include <string_view>

#include "aot/svm/program.hpp"
#include "aot/svm/translation/runtime_functions.hpp"
#include "aot/translation/step_functions.hpp"
#include "codegen/ir/module.hpp"

namespace aot::svm {

// The machine's state, but for what is on its stacks.
inline constexpr ir::Variable kSpVariable{0};
inline constexpr ir::Variable kAboveVariable{1};  // As in runtime::svm::Extent.
inline constexpr ir::Variable kCallDepthVariable{2};
constexpr ir::Variable register_variable(uint8_t number) {
  return ir::Variable(kCallDepthVariable.index() + number);
}
inline constexpr uint32_t kStateSize = register_variable(kRegisterNames.size()).index();

inline constexpr uint32_t kCallNumberSize = 4;

// Bytes that start as zeros. The module gets them only if they are used.
struct Memory {
  std::string_view name;
  uint64_t size;
  ir::Region region;
  ir::DataId data{};
};

class Context {
 public:
  Context(const Program& program, ir::Module& module);

  ir::FunctionId declare(const rt::Function& callee);
  // A constant copy of the bytes, which must outlive the translation.
  ir::DataId literal(std::string_view bytes);
  ir::DataId data_of(Memory& memory);
  static ir::LocationId location_of(uint32_t address) { return ir::LocationId(address); }

  const Program& program;
  ir::Module& module;
  ir::LocationId heading;  // Where a function that runs the program starts.
  bool moves_sp = false;   // Whether the program has an MSP,
  bool raises_sp = false;  // and one that raises sp.
  int64_t stack_capacity;
  Memory stack;
  Memory calls;  // The number of each active call.
  Memory state;  // The variables above, while the general path runs.
  translation::StepFunctions steps;

 private:
  std::map<std::string_view, ir::DataId> literals_;
  translation::RuntimeDeclarations declarations_;
};

}  // namespace aot::svm
