#include "aot/translation/runtime_calls.hpp"

#include <utility>

namespace aot::translation {

namespace ir = codegen::ir;

ir::FunctionId declare_external(ir::Module& module, std::string name, ir::Signature signature,
                                ir::Effects effects) {
  ir::Function function;
  function.name = std::move(name);
  function.signature = std::move(signature);
  function.linkage = ir::Linkage::External;
  function.effects = std::move(effects);
  return module.functions.add(std::move(function));
}

}  // namespace aot::translation
