#pragma once

#include "aot/atlas/module.hpp"
#include "aot/atlas/source_map.hpp"
#include "aot/support/source_text.hpp"

namespace aot::atlas {

// Reads output.atlas_asm, or a listing that someone wrote. The module may still lack an entry.
// Throws support::Error, with every fault that it finds.
Module read_listing(const support::SourceText& source, ListingSpans& spans);

}  // namespace aot::atlas
