#pragma once

#include <functional>
#include <string>

#include "tests/fuzz/generator/sketch.hpp"

namespace fuzz {

// Cuts a sketch down for as long as `still_fails` says yes to its listing. Many of the listings
// that it is asked about are not valid, or do not terminate.
Sketch shrink(Sketch sketch, const std::function<bool(const std::string&)>& still_fails);

}  // namespace fuzz
