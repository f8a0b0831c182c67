// The runtime's calls as the IR sees them. Their signatures come from its header.
#pragma once

#include <cstdint>

#include "aot/translation/runtime_calls.hpp"
#include "runtime-lib/abi.hpp"

namespace aot::atlas::rt {

enum class Behaviour : uint8_t {
  Pure,
  ReadsMemory,
  Observable,  // It may also trap, or run out of memory.
  ChangesText,
  NeverReturns,
};

using Function = translation::RuntimeFunction<Behaviour>;

RUNTIME_FUNCTION(kExit, runtime, atlas_exit, NeverReturns);
RUNTIME_FUNCTION(kTrapIndex, runtime, atlas_trap_index, NeverReturns);
RUNTIME_FUNCTION(kTrapDivisionByZero, runtime, atlas_trap_division_by_zero, NeverReturns);
RUNTIME_FUNCTION(kTrapOverflow, runtime, atlas_trap_overflow, NeverReturns);
RUNTIME_FUNCTION(kTrapOperand, runtime, atlas_trap_operand, NeverReturns);
RUNTIME_FUNCTION(kTrapCast, runtime, atlas_trap_cast, NeverReturns);
RUNTIME_FUNCTION(kTrapArgumentCount, runtime, atlas_trap_argument_count, NeverReturns);
RUNTIME_FUNCTION(kTrapArrayLength, runtime, atlas_trap_array_length, NeverReturns);
RUNTIME_FUNCTION(kTrapStackOverflow, runtime, atlas_trap_stack_overflow, NeverReturns);
RUNTIME_FUNCTION(kSin, runtime, atlas_sin, Pure);
RUNTIME_FUNCTION(kCos, runtime, atlas_cos, Pure);
RUNTIME_FUNCTION(kFmod, runtime, atlas_fmod, Pure);
RUNTIME_FUNCTION(kRound, runtime, atlas_round, Pure);
RUNTIME_FUNCTION(kUnlessReference, runtime, atlas_unless_reference, Pure);
RUNTIME_FUNCTION(kCompareStrings, runtime, atlas_compare_strings, ReadsMemory);
RUNTIME_FUNCTION(kStringStore, runtime, atlas_string_store, ChangesText);
RUNTIME_FUNCTION(kCopy, runtime, atlas_copy, Observable);
RUNTIME_FUNCTION(kCheckField, runtime, atlas_check_field, Observable);
RUNTIME_FUNCTION(kReferentObject, runtime, atlas_referent_object, Observable);
RUNTIME_FUNCTION(kReferentScalar, runtime, atlas_referent_scalar, Observable);
RUNTIME_FUNCTION(kCast, runtime, atlas_cast, Observable);
RUNTIME_FUNCTION(kCastToInteger, runtime, atlas_cast_to_integer, Observable);
RUNTIME_FUNCTION(kCastToString, runtime, atlas_cast_to_string, Observable);
RUNTIME_FUNCTION(kPrintValue, runtime, atlas_print_value, Observable);
RUNTIME_FUNCTION(kPrintSigned, runtime, atlas_print_signed, Observable);
RUNTIME_FUNCTION(kPrintUnsigned, runtime, atlas_print_unsigned, Observable);
RUNTIME_FUNCTION(kPrintString, runtime, atlas_print_string, Observable);
RUNTIME_FUNCTION(kPrintNewline, runtime, atlas_print_newline, Observable);
RUNTIME_FUNCTION(kInput, runtime, atlas_input, Observable);
RUNTIME_FUNCTION(kConcatenate, runtime, atlas_concatenate, Observable);
RUNTIME_FUNCTION(kTrim, runtime, atlas_trim, Observable);
RUNTIME_FUNCTION(kToUpper, runtime, atlas_to_upper, Observable);
RUNTIME_FUNCTION(kToLower, runtime, atlas_to_lower, Observable);
RUNTIME_FUNCTION(kSplit, runtime, atlas_split, Observable);
RUNTIME_FUNCTION(kToChars, runtime, atlas_to_chars, Observable);
RUNTIME_FUNCTION(kFromChars, runtime, atlas_from_chars, Observable);
RUNTIME_FUNCTION(kSlice, runtime, atlas_slice, Observable);
RUNTIME_FUNCTION(kRandom, runtime, atlas_random, Observable);
RUNTIME_FUNCTION(kReadFile, runtime, atlas_read_file, Observable);
RUNTIME_FUNCTION(kWriteFile, runtime, atlas_write_file, Observable);
RUNTIME_FUNCTION(kFileExists, runtime, atlas_file_exists, Observable);
RUNTIME_FUNCTION(kRemoveFile, runtime, atlas_remove_file, Observable);
RUNTIME_FUNCTION(kReadDir, runtime, atlas_read_dir, Observable);
RUNTIME_FUNCTION(kNow, runtime, atlas_now, Observable);
RUNTIME_FUNCTION(kSleep, runtime, atlas_sleep, Observable);
RUNTIME_FUNCTION(kFormatTime, runtime, atlas_format_time, Observable);
RUNTIME_FUNCTION(kFormatTimeIso, runtime, atlas_format_time_iso, Observable);
RUNTIME_FUNCTION(kBeforeForeignCall, runtime, atlas_before_foreign_call, Observable);
RUNTIME_FUNCTION(kToCString, runtime, atlas_to_c_string, Observable);
RUNTIME_FUNCTION(kFreeCString, runtime, atlas_free_c_string, Observable);
RUNTIME_FUNCTION(kFromCString, runtime, atlas_from_c_string, Observable);

}  // namespace aot::atlas::rt
