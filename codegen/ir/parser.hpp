// The IR's text form. One item takes one line, and `;` starts a comment.
//
//   immutable r1                              ; a plain region needs no declaration
//   region r1 maximum 1000 field              ; the rest of its RegionInfo
//   region r0 elements 16 stride 1 length r1 8
//   data @text writable bytes "ab\00" zeros 8 ; also: exported, external, align N, pointer N @d + N
//   extern @print(int)                        ; by default it reads memory and is observable
//   extern @sin(f64) -> f64 noread silent     ; also: noreturn, writes r0, r2
//   extern @trap() noreturn
//   on_stack_overflow @trap
//
//   export function @example(%a: ref, %n: int) -> int, f64 {
//     %size = load int r1 [%a + 8]            ; [base], [base + offset] or [base + index + offset]
//     %ok = compare ult %n, %size             ; eq ne lt le gt ge ult ule ugt uge
//     guard %ok, @trap()
//     %byte = load u8 r0 [%a + %n + 16]
//     store u8 r0 [%a + 16], %byte            ; no width for a full store; initialize is alike
//     %new = allocate 24, 0                   ; size, first word
//     retain nonnull %new
//     %short = extend i16 %n
//     %x = int_to_float f64 %short            ; also typed: float_resize, bitcast, splat, get
//     _, %y = call @example(null, 1) at @example:12 in @main:3
//     branch %ok, done(1.5), rare             ; 1.5f is an F32; f64(0x7ff8000000000000) gives bits
//   rare: cold
//     switch %n, rare, done(%x), done(%y)
//   done(%result: f64):
//     return @text, %result                   ; an Int address; `ref @text` is a Ref
//   }
#pragma once

#include <string_view>

#include "codegen/ir/module.hpp"

namespace codegen::ir {

// Functions, data and blocks get their ids in the order of their definitions. The module is not
// checked. Throws std::runtime_error, with the line.
Module parse(std::string_view text);

}  // namespace codegen::ir
