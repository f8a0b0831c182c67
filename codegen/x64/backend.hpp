#pragma once

#include <functional>
#include <stdexcept>
#include <string>

#include "codegen/ir/module.hpp"
#include "codegen/object/machine_code.hpp"
#include "codegen/x64/machine/heap_interface.hpp"

namespace codegen::x64 {

struct Options {
  HeapInterface heap;
  bool check_allocation = false;  // Prove each register allocation; throws std::logic_error.
  // If set, MachineCode::assembly is written, with this text above each location's code.
  std::function<std::string(ir::LocationId)> describe_location{};
};

// The module has been through opt::run_pipeline.
object::MachineCode generate_code(const ir::Module& module, const Options& options);

}  // namespace codegen::x64
