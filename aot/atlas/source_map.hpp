#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include "aot/atlas/module.hpp"
#include "aot/support/source_text.hpp"

namespace aot::atlas {

// Where the parts of a module lie in its listing.
struct ListingSpans {
  struct OfInstruction {
    support::Span mnemonic;
    support::Span operand;
  };

  std::vector<OfInstruction> instructions;
  std::map<std::string, support::Span, std::less<>> functions;  // By name.
};

// Says where a part of a module is, for messages: by line and column if it was read from a
// listing, and otherwise by function and instruction index.
class SourceMap {
 public:
  SourceMap(const Module& module, std::string file) : module_(module), file_(std::move(file)) {}
  SourceMap(const Module& module, const support::SourceText& listing, const ListingSpans& spans)
      : module_(module), file_(listing.name()), listing_(&listing), spans_(&spans) {}

  support::Location file() const { return {file_}; }
  support::Location instruction(uint32_t index) const;
  support::Location operand(uint32_t index) const;
  support::Location function(uint32_t index) const;

 private:
  const Module& module_;
  std::string file_;
  const support::SourceText* listing_ = nullptr;
  const ListingSpans* spans_ = nullptr;
};

}  // namespace aot::atlas
