#include "aot/atlas/source_map.hpp"

#include <fmt/core.h>

namespace aot::atlas {

support::Location SourceMap::instruction(uint32_t index) const {
  if (index >= module_.code.size()) return file();
  if (listing_ != nullptr) return listing_->locate(spans_->instructions[index].mnemonic);
  support::Location location = file();
  for (const FunctionDeclaration& function : module_.functions) {
    if (function.start <= index && index < function.end) {
      location.position = fmt::format("function {}, ", support::quote(function.name));
    }
  }
  location.position += fmt::format("instruction {}", index);
  return location;
}

support::Location SourceMap::operand(uint32_t index) const {
  return listing_ != nullptr ? listing_->locate(spans_->instructions[index].operand)
                             : instruction(index);
}

support::Location SourceMap::function(uint32_t index) const {
  const FunctionDeclaration& function = module_.functions[index];
  if (listing_ != nullptr) {
    const auto span = spans_->functions.find(function.name);
    if (span != spans_->functions.end()) return listing_->locate(span->second);
  }
  return instruction(function.start);
}

}  // namespace aot::atlas
