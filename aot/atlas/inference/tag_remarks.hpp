#pragma once

#include <vector>

#include "aot/atlas/inference/inference.hpp"
#include "aot/support/remark.hpp"

namespace aot::atlas {

// The arguments, results, merged values and cells whose kind is known only at run time.
std::vector<support::Remark> explain_tags(const Inference& inference);

}  // namespace aot::atlas
