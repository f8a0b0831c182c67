// The part of the parser that reads a function's blocks, and what it needs of the rest.
#pragma once

#include <span>
#include <string>
#include <unordered_map>

#include "codegen/ir/module.hpp"
#include "codegen/ir/scanner.hpp"

namespace codegen::ir {

template <typename Key>
class NameTable {
 public:
  void define(const Scanner& line, const std::string& name, Key key) {
    if (!keys_.emplace(name, key).second) line.fail("'" + name + "' is defined twice");
  }
  Key find(const Scanner& line, const std::string& name) const {
    const auto found = keys_.find(name);
    if (found == keys_.end()) line.fail("'" + name + "' is not defined");
    return found->second;
  }

 private:
  std::unordered_map<std::string, Key> keys_;
};

// A module, and the names by which its text refers to its parts.
struct ModuleInProgress {
  // Regions and locations need no declaration: these add them.
  Region read_region(Scanner& line);
  LocationId read_location(Scanner& line);

  Module module;
  NameTable<FunctionId> functions;
  NameTable<DataId> data;
  std::unordered_map<std::string, SourceFunctionId> sources;
};

// `parameters` is at the list in the function's heading, and `lines` are those within its braces.
void parse_body(ModuleInProgress& context, Function& function, Scanner parameters,
                std::span<const Scanner> lines);

}  // namespace codegen::ir
