#pragma once

#include <cstdint>

#include "aot/support/source_text.hpp"

namespace aot::atlas {

enum class TextFormat : uint8_t {
  Listing,
  Companion,  // The compiler's output.atlasc.
  Source,     // The Atlas77 language.
  Unknown,
};

TextFormat format_of(const support::SourceText& source);

}  // namespace aot::atlas
