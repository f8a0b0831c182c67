"""Atto programs for what the recorded corpus cannot show: the behaviour that is our own choice,
the edges of whole numbers, and the changes between the compiler's two paths."""

from pathlib import Path
from typing import Iterator

from atto_assembler import assemble
from case import TRAP_STATUS, Case, Run

MAX = 2**63 - 1
SHOW = 'PRINT " " PRINT'
# A jump to the next word that the compiler cannot foresee.
HAND_OVER = "0 1 POW JMP"


def prints(text: str, status: int = 0, stdin: bytes = b"") -> Run:
    return Run(stdin, text.encode(), status)


def traps(*phrases: str, after: str = "") -> Run:
    return Run(stdout=after.encode(), status=TRAP_STATUS, stderr_phrases=list(phrases))


def whole(*numbers: int) -> str:
    return "".join(f"{number}.000000 " for number in numbers)


def shown(*expressions: str) -> str:
    return " ".join(f"{expression} {SHOW}" for expression in expressions)


def repeat(times: int, body: str, counter: int = 0) -> str:
    return (f"0 ={counter} loop{counter}: {body} @{counter} 1 ADD DUP ={counter} "
            f"{times} GTE unless:loop{counter}")


def nested_calls(depth: int) -> str:
    """Prints "a", and then has so many calls active.

    A function has no constants, so each call uses up a pair `0 FUNCTION` that the main code has
    left on its stack. Each function gets pairs for calling itself, above one for the function
    before it.
    """
    def stock(pairs: str) -> str:
        """Two nulls make the function fail at once, and the arguments arrive in reverse."""
        return f"null null {pairs} 4 @1 CALL POP"

    def functions(count: int, calls: int, label: int) -> str:
        body = f"@1 =2 =1 {stock('@2 0')} {repeat(calls - 1, stock('@1 0'), label + 1)}"
        return "{ CALL } " * count + repeat(count, body, label)

    calls_each, batch = 124, 200
    whole, rest = divmod(depth - 1, calls_each)
    batches = [(min(batch, whole - done), calls_each) for done in range(0, whole, batch)]
    parts = (functions(*each, 3 + 2 * n) for n, each in enumerate([*batches, (1, rest)]))
    return f'{{ }} =1 {" ".join(parts)} "a" PRINT 0 @1 CALL'


PROGRAMS = {
    "past_63_bits": (
        shown(f"{MAX} 1 ADD", f"{-MAX} 2 SUB", "4294967296 DUP MUL", f"{MAX} 2 ADD 3 SUB",
              f"{MAX} NOT -1 MUL", f"{MAX} NOT -1 DIV", f"0 {MAX} NOT SUB"),
        prints(whole(2**63, -MAX - 2, 2**64, MAX - 1, 2**63, 2**63, 2**63))),
    "negative_zero": (
        shown("0 -5 MUL", "-5 0 MUL", "0 -5 DIV", "-0 -0 ADD", "-0 0 ADD", "-6 3 MOD", "-0 0 EQ"),
        prints("-0.000000 " * 4 + whole(0, 0) + "TRUE ")),
    "truncation_out_of_range": (
        shown("nan 0 OR", "1e30 0 XOR", "-inf NOT", "5 nan MOD", "-7.9 2.9 MOD", "nan 1 CMP"),
        prints(whole(-2**63, -2**63, MAX, 5, -1, -1))),
    "whole_and_back": (
        "1 " + repeat(100, "2 MUL") + shown(" DUP") + " " + repeat(101, "2 DIV", 1) + " PRINT",
        prints(whole(2**100) + "0.500000")),
    "fractional_divisor": ('"a" PRINT 1 0.5 MOD', traps("division by zero", after="a")),
    "remainder_overflow": ("-0x1p63 -1 MOD", traps("integer overflow")),
    "add_a_string": ('1 "a" ADD', traps("type mismatch", "in main at line 8")),
    "compare_bools": ("true true EQ", traps("type mismatch")),
    "invert_null": ("null NOT", traps("type mismatch")),
    "jump_by_a_reference": ("&0 JMP", traps("type mismatch")),
    "trap_in_a_function": ('"a" 1 { NOT } CALL', traps("type mismatch", "in function2 at line 12")),
    "store_in_a_function": ("&0 7 2 { SETVAR } CALL", traps("invalid instruction")),
    "trap_on_the_general_path": (
        f'{HAND_OVER} 1 "a" ADD', traps("type mismatch", "in main at line 13")),
    "calls_too_deep": (nested_calls(200_001),
                       traps("stack overflow: more than 200000", "in function", after="a")),
    "jump_before_the_start": ('"a" PRINT -9 JMP "b" PRINT', prints("a", 1)),
    "jump_by_nan": ("nan JMP", prints("", 1)),
    "jump_to_the_end": ('goto:end "a" PRINT end:', prints("")),
    "skip_past_the_end": ("true IF", prints("")),
    "jump_into_an_operand": ('"a" 1 JMP PUSHCONST PRINT', prints("a")),
    "missing_operand": ("PUSHVAR", prints("", 1)),
    "negative_indexes": ("PUSHCONST #-3 PRINT PUSHVAR #-1", prints("NULL", 1)),
    "unknown_words": ('true IF #99 "a" PRINT #34', prints("a", 1)),
    "texts_of_our_own": (
        shown("&0", "0 { POP } CALL", "1 0 DIV 1 { RETURN } CALL") + ' &0 "s" DUMPSTACK',
        prints('Var@0x0 error divide by 0 Stack at 0x0:\n[0]\t=>\tUnknown type\n[1]\t=>\t"s"\n')),
    "strings_are_values": ('"a" "b" CONCAT DUP =0 DUP PRINT PRINT @0 @0 CONCAT DUP PRINT',
                           prints("abababab")),
    "references_keep_their_value": (
        '"a" "b" CONCAT =0 &0 &0 =1 5 =0 VALUEVAR PRINT 6 @1 SETVAR @0 PRINT @1 VALUEVAR PRINT',
        prints("ab6.000000ab")),
    "long_chain_of_references": (repeat(300_000, "&1 =1") + " @1 PRINT", prints("Var@0x0")),
    "long_lines": (
        shown(*["READLINE"] * 5),
        prints("x" * 8191 + " yz\r " + "x" * 8191 + "  a ",
               stdin=b"x" * 8191 + b"yz\r\n" + b"x" * 8191 + b"\na\0b")),
    "full_stack_in_a_loop": (
        '0 =0 more: "a" "b" CONCAT @0 1 ADD DUP =0 247 GTE unless:more '
        '1 2 3 "a" DUP PRINT CLEARSTACK DUMPSTACK',
        prints("Stack full.\n" * 2 + "3.000000Stack is empty.\n")),
    "loop_drains_the_stack": ("1 2 3 again: PRINT goto:again",
                              prints("3.0000002.0000001.000000", 1)),
    "offset_in_a_variable": ("-15 =1 3 DUP PRINT 1 SUB DUP 0 GT IF RETURN @1 JMP",
                             prints("3.0000002.0000001.000000")),
    "offsets_from_cmp": ("3 DUP PRINT 1 SUB DUP 0 CMP -13 MUL JMP",
                         prints("3.0000002.0000001.000000")),
    "offsets_from_a_remainder": (
        "0 =0 top: @0 3 MOD 3 MUL JMP "
        '"a" PRINT "b" PRINT "c" PRINT '
        "@0 1 ADD DUP =0 4 GTE unless:top", prints("abcbccabc")),
    "remainder_that_was_not_foreseen": ('-1 3 MOD 3 MUL 3 ADD JMP "a" PRINT "b" PRINT',
                                        prints("ab")),
    "loop_after_a_computed_jump": (
        '0 3 1 POW JMP "a" PRINT ' + repeat(1000, "@0 ADD") + " PRINT", prints("499500.000000")),
    "calls_on_the_general_path": (
        f'{HAND_OVER} 10 3 2 {{ SUB RETURN }} CALL PRINT 1 -9 2 {{ POW JMP }} CALL PRINT '
        "&0 7 2 { SETVAR } CALL",
        traps("invalid instruction", "in function", after="-7.000000error")),
    "more_variables_than_registers": (
        " ".join(f"{n} ={n}" for n in range(1, 41)) + " 0 "
        + repeat(3, " ".join(f"@{n} ADD" for n in range(1, 41))) + " PRINT",
        prints("2460.000000")),
}


def generate(scratch: Path) -> Iterator[Case]:
    for name, (source, run) in PROGRAMS.items():
        module = scratch / f"{name}.ato"
        module.write_bytes(assemble(source))
        yield Case(f"atto/{name}", module, [run])
