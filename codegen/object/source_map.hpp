// Where each part of a function's code came from, in the two forms that a debugger needs.
#pragma once

#include <cstdint>
#include <vector>

#include "codegen/object/machine_code.hpp"

namespace codegen::object {

// The rows that lie in the function. The first is at its start, and each has a location; there are
// none if the function comes from no source.
std::vector<LocationRow> rows_of(const FunctionCode& function, const MachineCode& code,
                                 const ir::Module& module);

struct CodeRange {
  uint32_t begin;
  uint32_t end;
};

using ScopeId = Id<struct ScopeTag>;

// The function itself, or one call that was inlined into it.
struct Scope {
  ir::SourceFunctionId function;
  uint32_t call_line = 0;
  ScopeId parent{};
  uint32_t depth = 0;
  std::vector<ScopeId> children{};
  std::vector<CodeRange> ranges{};  // Ascending, and those of its children included.
};

inline constexpr ScopeId kOutermostScope{0};

IdVector<ScopeId, Scope> find_scopes(const FunctionCode& function, const MachineCode& code,
                                     const ir::Module& module);

}  // namespace codegen::object
