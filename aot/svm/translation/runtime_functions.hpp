// The runtime's calls as the IR sees them. Their signatures come from its header.
#pragma once

#include <cstdint>

#include "aot/translation/runtime_calls.hpp"
#include "runtime-lib/svm/abi.hpp"

namespace aot::svm {

namespace ir = codegen::ir;
namespace abi = runtime::svm;

namespace rt {

enum class Behaviour : uint8_t { Pure, Prints, UsesStack, NeverReturns };

using Function = translation::RuntimeFunction<Behaviour>;

RUNTIME_FUNCTION(kTrap, abi, svm_trap, NeverReturns);
RUNTIME_FUNCTION(kPrintInteger, abi, svm_print_integer, Prints);
RUNTIME_FUNCTION(kPrintFloat, abi, svm_print_float, Prints);
RUNTIME_FUNCTION(kPrintText, abi, svm_print_text, Prints);
RUNTIME_FUNCTION(kPower, abi, svm_power, Pure);
RUNTIME_FUNCTION(kPowerF32, abi, svm_power_f32, Pure);
RUNTIME_FUNCTION(kPowerF64, abi, svm_power_f64, Pure);
RUNTIME_FUNCTION(kRemainder, abi, svm_remainder, Pure);
RUNTIME_FUNCTION(kStore, abi, svm_store, UsesStack);
RUNTIME_FUNCTION(kPush, abi, svm_push, UsesStack);
RUNTIME_FUNCTION(kMoveSp, abi, svm_move_sp, UsesStack);
RUNTIME_FUNCTION(kPrintTop, abi, svm_print_top, UsesStack);
RUNTIME_FUNCTION(kCopy, abi, svm_copy, UsesStack);
RUNTIME_FUNCTION(kDiscard, abi, svm_discard, UsesStack);
RUNTIME_FUNCTION(kNotEqual, abi, svm_not_equal, UsesStack);
RUNTIME_FUNCTION(kTopBits, abi, svm_top_bits, UsesStack);

}  // namespace rt
}  // namespace aot::svm
