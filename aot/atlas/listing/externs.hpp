// Declarations of foreign functions: `name(type, ...) -> type`. Faults throw support::Error.
#pragma once

#include "aot/atlas/listing/scanner.hpp"
#include "aot/atlas/module.hpp"
#include "aot/support/source_text.hpp"

namespace aot::atlas {

ForeignFunction read_extern(Scanner& scanner);

// Adds the value of --extern to a module, which may already declare the same.
void declare_extern(Module& module, const support::SourceText& declaration);

}  // namespace aot::atlas
