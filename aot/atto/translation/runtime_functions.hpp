// The runtime's functions, as the IR sees them.
#pragma once

#include <cstdint>
#include <string_view>

#include "codegen/ir/native_signature.hpp"
#include "runtime-lib/atto/abi.hpp"

namespace aot::atto {

namespace ir = codegen::ir;
namespace abi = runtime::atto;

namespace rt {

// Any of them may trap, print or change a count, so all keep their order.
enum class Access : uint8_t { None, Stacks, Variables, NeverReturns };

struct Callee {
  std::string_view name;
  ir::Signature (*signature)();
  Access access;
};

#define ATTO_CALLEE(constant, name, access)                                             \
  inline constexpr Callee constant = {#name, ir::native_signature<decltype(abi::name)>, \
                                      Access::access}

ATTO_CALLEE(kTrap, atto_trap, NeverReturns);
ATTO_CALLEE(kAdd, atto_add, None);
ATTO_CALLEE(kSubtract, atto_subtract, None);
ATTO_CALLEE(kMultiply, atto_multiply, None);
ATTO_CALLEE(kDivide, atto_divide, None);
ATTO_CALLEE(kRemainder, atto_remainder, None);
ATTO_CALLEE(kPower, atto_power, None);
ATTO_CALLEE(kOr, atto_or, None);
ATTO_CALLEE(kAnd, atto_and, None);
ATTO_CALLEE(kXor, atto_xor, None);
ATTO_CALLEE(kOrder, atto_order, None);
ATTO_CALLEE(kEqual, atto_equal, None);
ATTO_CALLEE(kLess, atto_less, None);
ATTO_CALLEE(kGreater, atto_greater, None);
ATTO_CALLEE(kLessOrEqual, atto_less_or_equal, None);
ATTO_CALLEE(kGreaterOrEqual, atto_greater_or_equal, None);
ATTO_CALLEE(kTruncate, atto_truncate, None);
ATTO_CALLEE(kRetain, atto_retain, None);
ATTO_CALLEE(kRelease, atto_release, None);
ATTO_CALLEE(kConcatenate, atto_concatenate, None);
ATTO_CALLEE(kRefer, atto_refer, None);
ATTO_CALLEE(kDereference, atto_dereference, None);
ATTO_CALLEE(kAssign, atto_assign, Variables);
ATTO_CALLEE(kPrint, atto_print, None);
ATTO_CALLEE(kReadLine, atto_read_line, None);
ATTO_CALLEE(kDump, atto_dump, Stacks);
ATTO_CALLEE(kPush, atto_push, Stacks);
ATTO_CALLEE(kPushResult, atto_push_result, Stacks);
ATTO_CALLEE(kPop, atto_pop, Stacks);
ATTO_CALLEE(kClear, atto_clear, Stacks);
ATTO_CALLEE(kPassArguments, atto_pass_arguments, Stacks);

#undef ATTO_CALLEE

inline constexpr Callee kTrapStackOverflow = {
    "atlas_trap_stack_overflow", ir::native_signature<decltype(runtime::atlas_trap_stack_overflow)>,
    Access::NeverReturns};

}  // namespace rt
}  // namespace aot::atto
