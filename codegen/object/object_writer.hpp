#pragma once

#include <string>

#include "codegen/ir/module.hpp"
#include "codegen/object/machine_code.hpp"

namespace codegen::object {

struct ObjectOptions {
  bool with_debug_info = false;
  std::string producer{};  // Named in the debug information.
};

// The bytes of a relocatable ELF file that holds the code and the data it can reach. Only exported
// functions and data are global symbols, so no other name can clash with anything.
std::string write_object(const ir::Module& module, const MachineCode& code,
                         const ObjectOptions& options);

}  // namespace codegen::object
