// The runtime's calls as the IR sees them. Their signatures come from its header.
#pragma once

#include <cstdint>

#include "aot/translation/runtime_calls.hpp"
#include "runtime-lib/svm/abi.hpp"

namespace aot::svm::rt {

enum class Behaviour : uint8_t { Pure, Prints, UsesStack, NeverReturns };

using Function = translation::RuntimeFunction<Behaviour>;

RUNTIME_FUNCTION(kTrap, runtime::svm, svm_trap, NeverReturns);
RUNTIME_FUNCTION(kPrintInteger, runtime::svm, svm_print_integer, Prints);
RUNTIME_FUNCTION(kPrintFloat, runtime::svm, svm_print_float, Prints);
RUNTIME_FUNCTION(kPrintText, runtime::svm, svm_print_text, Prints);
RUNTIME_FUNCTION(kPower, runtime::svm, svm_power, Pure);
RUNTIME_FUNCTION(kPowerF32, runtime::svm, svm_power_f32, Pure);
RUNTIME_FUNCTION(kPowerF64, runtime::svm, svm_power_f64, Pure);
RUNTIME_FUNCTION(kRemainder, runtime::svm, svm_remainder, Pure);
RUNTIME_FUNCTION(kStore, runtime::svm, svm_store, UsesStack);
RUNTIME_FUNCTION(kMoveSp, runtime::svm, svm_move_sp, UsesStack);
RUNTIME_FUNCTION(kPrintTop, runtime::svm, svm_print_top, UsesStack);
RUNTIME_FUNCTION(kCopy, runtime::svm, svm_copy, UsesStack);
RUNTIME_FUNCTION(kDiscard, runtime::svm, svm_discard, UsesStack);
RUNTIME_FUNCTION(kNotEqual, runtime::svm, svm_not_equal, UsesStack);
RUNTIME_FUNCTION(kTopBits, runtime::svm, svm_top_bits, UsesStack);

}  // namespace aot::svm::rt
