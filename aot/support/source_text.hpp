// A text file as people save it, decoded to UTF-8, and places in it.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "aot/support/diagnostics.hpp"

namespace aot::support {

// Bytes of a SourceText's text.
struct Span {
  uint32_t offset = 0;
  uint32_t size = 0;
};

class SourceText {
 public:
  // Takes whatever decode_text does, and throws as it does.
  SourceText(std::string name, std::string bytes);

  const std::string& name() const { return name_; }
  std::string_view text() const { return text_; }
  // Takes time in proportion to the offset, so it is for errors only.
  Location locate(Span span) const;

 private:
  std::string name_;
  std::string text_;
};

}  // namespace aot::support
