// The runtime's calls as the IR sees them. Their signatures come from its header.
#pragma once

#include "codegen/ir/native_signature.hpp"
#include "runtime-lib/abi.hpp"

namespace aot::atlas::rt {

enum class Behaviour : uint8_t {
  Pure,
  ReadsMemory,
  Observable,  // It may also trap, or run out of memory.
  ChangesText,
  NeverReturns,
};

struct Function {
  const char* name;
  codegen::ir::Signature (*signature)();
  Behaviour behaviour;
};

#define ATLAS_RUNTIME_FUNCTION(constant, name, behaviour) \
  inline constexpr Function constant = {                  \
      #name, codegen::ir::native_signature<decltype(runtime::name)>, Behaviour::behaviour}

ATLAS_RUNTIME_FUNCTION(kExit, atlas_exit, NeverReturns);
ATLAS_RUNTIME_FUNCTION(kTrapIndex, atlas_trap_index, NeverReturns);
ATLAS_RUNTIME_FUNCTION(kTrapDivisionByZero, atlas_trap_division_by_zero, NeverReturns);
ATLAS_RUNTIME_FUNCTION(kTrapOverflow, atlas_trap_overflow, NeverReturns);
ATLAS_RUNTIME_FUNCTION(kTrapOperand, atlas_trap_operand, NeverReturns);
ATLAS_RUNTIME_FUNCTION(kTrapCast, atlas_trap_cast, NeverReturns);
ATLAS_RUNTIME_FUNCTION(kTrapArgumentCount, atlas_trap_argument_count, NeverReturns);
ATLAS_RUNTIME_FUNCTION(kTrapArrayLength, atlas_trap_array_length, NeverReturns);
ATLAS_RUNTIME_FUNCTION(kTrapStackOverflow, atlas_trap_stack_overflow, NeverReturns);
ATLAS_RUNTIME_FUNCTION(kSin, atlas_sin, Pure);
ATLAS_RUNTIME_FUNCTION(kCos, atlas_cos, Pure);
ATLAS_RUNTIME_FUNCTION(kFmod, atlas_fmod, Pure);
ATLAS_RUNTIME_FUNCTION(kRound, atlas_round, Pure);
ATLAS_RUNTIME_FUNCTION(kCompareStrings, atlas_compare_strings, ReadsMemory);
ATLAS_RUNTIME_FUNCTION(kStringStore, atlas_string_store, ChangesText);
ATLAS_RUNTIME_FUNCTION(kCopy, atlas_copy, Observable);
ATLAS_RUNTIME_FUNCTION(kCheckField, atlas_check_field, Observable);
ATLAS_RUNTIME_FUNCTION(kReferentObject, atlas_referent_object, Observable);
ATLAS_RUNTIME_FUNCTION(kReferentScalar, atlas_referent_scalar, Observable);
ATLAS_RUNTIME_FUNCTION(kCast, atlas_cast, Observable);
ATLAS_RUNTIME_FUNCTION(kCastToInteger, atlas_cast_to_integer, Observable);
ATLAS_RUNTIME_FUNCTION(kCastToString, atlas_cast_to_string, Observable);
ATLAS_RUNTIME_FUNCTION(kPrintValue, atlas_print_value, Observable);
ATLAS_RUNTIME_FUNCTION(kPrintSigned, atlas_print_signed, Observable);
ATLAS_RUNTIME_FUNCTION(kPrintUnsigned, atlas_print_unsigned, Observable);
ATLAS_RUNTIME_FUNCTION(kPrintString, atlas_print_string, Observable);
ATLAS_RUNTIME_FUNCTION(kPrintNewline, atlas_print_newline, Observable);
ATLAS_RUNTIME_FUNCTION(kInput, atlas_input, Observable);
ATLAS_RUNTIME_FUNCTION(kConcatenate, atlas_concatenate, Observable);
ATLAS_RUNTIME_FUNCTION(kTrim, atlas_trim, Observable);
ATLAS_RUNTIME_FUNCTION(kToUpper, atlas_to_upper, Observable);
ATLAS_RUNTIME_FUNCTION(kToLower, atlas_to_lower, Observable);
ATLAS_RUNTIME_FUNCTION(kSplit, atlas_split, Observable);
ATLAS_RUNTIME_FUNCTION(kToChars, atlas_to_chars, Observable);
ATLAS_RUNTIME_FUNCTION(kFromChars, atlas_from_chars, Observable);
ATLAS_RUNTIME_FUNCTION(kSlice, atlas_slice, Observable);
ATLAS_RUNTIME_FUNCTION(kRandom, atlas_random, Observable);
ATLAS_RUNTIME_FUNCTION(kReadFile, atlas_read_file, Observable);
ATLAS_RUNTIME_FUNCTION(kWriteFile, atlas_write_file, Observable);
ATLAS_RUNTIME_FUNCTION(kFileExists, atlas_file_exists, Observable);
ATLAS_RUNTIME_FUNCTION(kRemoveFile, atlas_remove_file, Observable);
ATLAS_RUNTIME_FUNCTION(kReadDir, atlas_read_dir, Observable);
ATLAS_RUNTIME_FUNCTION(kNow, atlas_now, Observable);
ATLAS_RUNTIME_FUNCTION(kSleep, atlas_sleep, Observable);
ATLAS_RUNTIME_FUNCTION(kFormatTime, atlas_format_time, Observable);
ATLAS_RUNTIME_FUNCTION(kFormatTimeIso, atlas_format_time_iso, Observable);
ATLAS_RUNTIME_FUNCTION(kBeforeForeignCall, atlas_before_foreign_call, Observable);
ATLAS_RUNTIME_FUNCTION(kToCString, atlas_to_c_string, Observable);
ATLAS_RUNTIME_FUNCTION(kFreeCString, atlas_free_c_string, Observable);
ATLAS_RUNTIME_FUNCTION(kFromCString, atlas_from_c_string, Observable);

#undef ATLAS_RUNTIME_FUNCTION

}  // namespace aot::atlas::rt
