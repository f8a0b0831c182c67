#pragma once

#include "aot/atlas/module.hpp"
#include "aot/atlas/source_map.hpp"
#include "aot/support/source_text.hpp"

namespace aot::atlas {

enum class TextFormat : uint8_t {
  Listing,
  Companion,  // The compiler's output.atlasc.
  Source,     // The Atlas77 language.
  Unknown,
};

TextFormat format_of(const support::SourceText& source);

// These throw support::Error, with every fault that they find.

// Reads output.atlas_asm, or a listing that someone wrote. The module may still lack an entry.
Module read_listing(const support::SourceText& source, ListingSpans& spans);

// Adds a foreign function from one line in the syntax of `section .externs`.
void declare_extern(Module& module, const support::SourceText& declaration);

}  // namespace aot::atlas
