// The .abc format, which docs/abc.md lays out.
#pragma once

#include <string>
#include <string_view>

#include "aot/atlas/module.hpp"

namespace aot::atlas {

// Whether the bytes start as an .abc file does, allowing for one that is damaged or cut short.
bool looks_like_abc(std::string_view bytes);

// Throws support::Error, which calls the file `name`.
Module read_abc(const std::string& name, std::string_view bytes);

std::string write_abc(const Module& module);

}  // namespace aot::atlas
