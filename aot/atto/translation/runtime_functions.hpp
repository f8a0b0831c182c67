// The runtime's calls as the IR sees them. Their signatures come from its header.
#pragma once

#include <cstdint>

#include "aot/translation/runtime_calls.hpp"
#include "runtime-lib/atto/abi.hpp"

namespace aot::atto {

namespace ir = codegen::ir;
namespace abi = runtime::atto;

namespace rt {

// Any of them may trap, print or change a count, so all keep their order.
enum class Behaviour : uint8_t { Observable, UsesStacks, UsesVariables, UsesBoth, NeverReturns };

using Function = translation::RuntimeFunction<Behaviour>;

RUNTIME_FUNCTION(kTrap, abi, atto_trap, NeverReturns);
RUNTIME_FUNCTION(kAdd, abi, atto_add, Observable);
RUNTIME_FUNCTION(kSubtract, abi, atto_subtract, Observable);
RUNTIME_FUNCTION(kMultiply, abi, atto_multiply, Observable);
RUNTIME_FUNCTION(kDivide, abi, atto_divide, Observable);
RUNTIME_FUNCTION(kRemainder, abi, atto_remainder, Observable);
RUNTIME_FUNCTION(kPower, abi, atto_power, Observable);
RUNTIME_FUNCTION(kOr, abi, atto_or, Observable);
RUNTIME_FUNCTION(kAnd, abi, atto_and, Observable);
RUNTIME_FUNCTION(kXor, abi, atto_xor, Observable);
RUNTIME_FUNCTION(kOrder, abi, atto_order, Observable);
RUNTIME_FUNCTION(kEqual, abi, atto_equal, Observable);
RUNTIME_FUNCTION(kLess, abi, atto_less, Observable);
RUNTIME_FUNCTION(kGreater, abi, atto_greater, Observable);
RUNTIME_FUNCTION(kLessOrEqual, abi, atto_less_or_equal, Observable);
RUNTIME_FUNCTION(kGreaterOrEqual, abi, atto_greater_or_equal, Observable);
RUNTIME_FUNCTION(kTruncate, abi, atto_truncate, Observable);
RUNTIME_FUNCTION(kRetain, abi, atto_retain, Observable);
RUNTIME_FUNCTION(kRelease, abi, atto_release, Observable);
RUNTIME_FUNCTION(kConcatenate, abi, atto_concatenate, Observable);
RUNTIME_FUNCTION(kRefer, abi, atto_refer, Observable);
RUNTIME_FUNCTION(kDereference, abi, atto_dereference, Observable);
RUNTIME_FUNCTION(kAssign, abi, atto_assign, UsesVariables);
RUNTIME_FUNCTION(kPrint, abi, atto_print, Observable);
RUNTIME_FUNCTION(kReadLine, abi, atto_read_line, Observable);
RUNTIME_FUNCTION(kDump, abi, atto_dump, UsesStacks);
RUNTIME_FUNCTION(kPush, abi, atto_push, UsesStacks);
RUNTIME_FUNCTION(kPushResult, abi, atto_push_result, UsesStacks);
RUNTIME_FUNCTION(kPop, abi, atto_pop, UsesStacks);
RUNTIME_FUNCTION(kClear, abi, atto_clear, UsesStacks);
RUNTIME_FUNCTION(kPassArguments, abi, atto_pass_arguments, UsesStacks);
RUNTIME_FUNCTION(kFinish, abi, atto_finish, UsesBoth);
RUNTIME_FUNCTION(kTrapStackOverflow, runtime, atlas_trap_stack_overflow, NeverReturns);

}  // namespace rt
}  // namespace aot::atto
