// The syntax of types, constants and extern declarations.
#pragma once

#include "aot/atlas/kinds.hpp"
#include "aot/atlas/listing/scanner.hpp"
#include "aot/atlas/program.hpp"

namespace aot::atlas {

// The type that `name`, a part of the scanner's text, stands for. It must be one of `allowed`.
// `user` is what takes it, for messages.
Kind type_named(const Scanner& scanner, std::string_view name, KindSet allowed,
                std::string_view user);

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

bool read_bool(Scanner& scanner);

// `name(type, ...) -> type`
ForeignFunction read_extern(Scanner& scanner);

}  // namespace aot::atlas
