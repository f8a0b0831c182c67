#pragma once

#include "codegen/object/elf_file.hpp"
#include "codegen/object/machine_code.hpp"

namespace codegen::object {

// Adds .debug_line for the code, which starts at `text`, and gives the table's address.
Address add_line_table(ElfFile& file, const ir::Module& module, const MachineCode& code,
                       Address text);

}  // namespace codegen::object
