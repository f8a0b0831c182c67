#pragma once

#include <string_view>

#include "codegen/object/elf_file.hpp"
#include "codegen/object/machine_code.hpp"

namespace codegen::object {

// Adds the DWARF sections for the code, which starts at `text`. They name no working directory, so
// they are the same wherever they are made.
void add_debug_info(ElfFile& file, const ir::Module& module, const MachineCode& code, Address text,
                    std::string_view producer);

}  // namespace codegen::object
