#pragma once

#include <cstdint>
#include <string_view>

#include "aot/atlas/constant.hpp"
#include "aot/atlas/listing/scanner.hpp"

namespace aot::atlas {

// Reads a file's constants, and holds them all to one limit.
class ConstantReader {
 public:
  explicit ConstantReader(Scanner& scanner) : scanner_(scanner) {}

  Constant read() { return read(0); }

 private:
  Constant read(uint32_t depth);
  Constant read_list(uint32_t depth);
  Constant read_typed(std::string_view type_name);
  Constant read_untyped(std::string_view word);
  char32_t read_char();
  uint64_t read_integer(Kind type);
  uint64_t read_float(Kind type);

  Scanner& scanner_;
  uint32_t count_ = 0;
};

}  // namespace aot::atlas
