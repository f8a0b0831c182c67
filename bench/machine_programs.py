"""Generates Atto and SVM programs, for the fast and the general path of each."""

import sys
from typing import Callable

from measure import ROOT

sys.path.append(str(ROOT / "tests" / "e2e"))
from atto_assembler import assemble  # noqa: E402

# A file's suffix and content, from a number of turns or of instructions.
Generator = Callable[[int], tuple[str, bytes]]

# The compiler does not foretell the result of POW, nor what is popped after MSP.
ATTO_COMPUTED_JUMP = "0 1 POW JMP"
SVM_COMPUTED_JUMP = ["PUSH usize .start", "MSP 0", "POP usize %addr", "GOTO", "start:"]
SVM_PRINT = ["REG u64 %a", "TYPE u64", "EXT 0"]


def atto(*source: str) -> tuple[str, bytes]:
    return ".ato", assemble(" ".join(source))


def svm(*lines: str) -> tuple[str, bytes]:
    return ".svm", "\n".join([*lines, ""]).encode()


def atto_loop(label: str, turns: int, body: str, jump_back: str = "") -> str:
    """Counts in variable 0."""
    return f"0 =0 {label}: {body} @0 1 ADD DUP =0 {turns} GTE {jump_back or f'unless:{label}'}"


def atto_repeats(start: str, body: str, jump_back: str = "") -> Generator:
    return lambda turns: atto(f"{start} =1", atto_loop("top", turns, body, jump_back), "@1 PRINT")


def svm_countdown(jump_back: list[str]) -> Generator:
    """Its loop starts at address 1."""
    return lambda turns: svm(f"MOV u32 %c {turns}", "top: REG u64 %a", "REG u64 %c", "XOR u64",
                             "INC u64", "POP u64 %a", "REG u64 %c", "DEC u64", "COPY u64",
                             "POP u64 %c", "PUSH u64 0", "GT u64", *jump_back, *SVM_PRINT)


LOOPS: dict[str, Generator] = {
    "atto/whole-numbers": atto_repeats("0", "@1 @0 3 MUL XOR =1"),
    "atto/fractions": atto_repeats("0.3", "3.7 @1 MUL 1 @1 SUB MUL =1"),
    "atto/calls": atto_repeats("0", "@0 @1 2 { SWAP DUP MUL XOR RETURN } CALL =1"),
    "atto/general-path": atto_repeats("0", "@1 @0 XOR =1", "-31 1 POW SWAP IF JMP POP"),
    "svm/fast-path": svm_countdown(["JNZ .top"]),
    "svm/general-path": svm_countdown(["REG u64 %b", "INC u64", "POP u64 %addr", "GNZ"]),
}


def atto_small_loops(prologue: str) -> Generator:
    words_in_loop = 34
    return lambda size: atto("1 =1", prologue,
                             *(atto_loop(f"l{n}", 3, f"@1 {n % 100} ADD =1")
                               for n in range(size // words_in_loop)), "@1 PRINT")


def svm_small_loops(prologue: list[str]) -> Generator:
    def loop(n: int) -> list[str]:
        return ["MOV u8 %c 3", f"l{n}: REG u64 %a", f"PUSH u64 {n}", "ADD u64", "POP u64 %a",
                "REG u8 %c", "DEC u8", "COPY u8", "POP u8 %c", f"JNZ .l{n}"]

    unknown_start = ["PUSH u64 5", "MSP 0", "POP u64 %a"]
    return lambda size: svm(*unknown_start, *prologue,
                            *(line for n in range(size // len(loop(0))) for line in loop(n)),
                            *SVM_PRINT)


LARGE_PROGRAMS: dict[str, Generator] = {
    "atto-fast": atto_small_loops(""),
    "atto-general": atto_small_loops(ATTO_COMPUTED_JUMP),
    "svm-fast": svm_small_loops([]),
    "svm-general": svm_small_loops(SVM_COMPUTED_JUMP),
}
