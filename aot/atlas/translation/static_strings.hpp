#pragma once

#include <string>
#include <string_view>

#include "codegen/ir/module.hpp"

namespace aot::atlas {

// Adds an immortal runtime::String with this valid UTF-8 text to the module's data.
codegen::ir::DataId add_static_string(codegen::ir::Module& module, const std::string& name,
                                      std::string_view text);

}  // namespace aot::atlas
