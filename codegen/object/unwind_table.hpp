#pragma once

#include "codegen/object/elf_file.hpp"
#include "codegen/object/machine_code.hpp"

namespace codegen::object {

// Adds .eh_frame for the code, which starts at `text`.
void add_unwind_table(ElfFile& file, const MachineCode& code, Address text);

}  // namespace codegen::object
