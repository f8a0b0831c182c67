// What the code around calls says about argument counts that a module leaves out.
#pragma once

#include <cstdint>
#include <vector>

#include "aot/atlas/module.hpp"

namespace aot::atlas {

struct CalleeArity {
  uint32_t least_arguments = 0;
  bool is_known = false;  // Whether that is its count for sure.
  bool returns_nothing = false;
};

// A run of steps that should leave nothing behind. With every callee taking its least count, some
// values are left over: they are the arguments that the callees do not read.
struct CallStatement {
  struct Call {
    uint32_t callee;
    uint32_t values_below;  // In this statement, under the least arguments.
  };

  std::vector<Call> calls;  // Of functions whose count is not known.
  // Bounds on the sum of unread arguments over those calls.
  uint32_t least_unread = 0;
  uint32_t most_unread = 0;
};

// The compiler uses every result and carries nothing from one block to the next; people may not.
enum class Author : uint8_t { Compiler, Person };

// Whether the step leaves a unit that nothing need take: the result of a builtin or foreign
// function that has none, or a unit constant.
bool gives_unit(const Program& program, const Step& step);

// The statements of a function that call one whose count is not known.
std::vector<CallStatement> find_statements(const Module& module, const Program& program,
                                           const Function& function,
                                           const std::vector<CalleeArity>& callees, Author author);

}  // namespace aot::atlas
