#pragma once

#include <map>
#include <optional>
#include <string_view>

#include "codegen/opt/pass.hpp"

namespace codegen::opt {

// Runs passes, but not on a function where the same pass has found nothing to do and nothing has
// changed since.
class PassManager {
 public:
  explicit PassManager(ir::Module& module);

  void run(const Pass& pass);

 private:
  using Version = uint32_t;

  void note_change(ir::FunctionId function);
  void run_on_module(const Pass& pass);

  ir::Module& module_;
  std::optional<PassContext> context_;  // Kept until a pass changes something.
  IdVector<ir::FunctionId, Version> versions_;
  std::map<std::string_view, IdVector<ir::FunctionId, Version>> settled_versions_;
};

}  // namespace codegen::opt
