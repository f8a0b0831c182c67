"""SVM cases: every operation at every type on edge values, and each way to trap."""

import math
import operator
import struct
from itertools import product
from pathlib import Path
from typing import Any, Callable, Iterator

from case import TRAP_STATUS, Case, Run
from scalar_model import float_text

INTEGERS = ["u8", "i8", "u16", "i16", "u32", "i32", "u64", "i64", "usize"]
COMPARISONS = {"EQ": operator.eq, "NEQ": operator.ne, "GT": operator.gt, "GTE": operator.ge,
               "LT": operator.lt, "LTE": operator.le}
COMMON = {"ADD": operator.add, "SUB": operator.sub, "MUL": operator.mul}
BITWISE = {"AND": operator.and_, "OR": operator.or_, "XOR": operator.xor}
STEPS: dict[str, Callable[[Any], Any]] = {
    "INC": lambda a: a + 1, "DEC": lambda a: a - 1, "NEG": operator.neg}

# A jump past the NOP, which the compiler cannot foresee.
HAND_OVER = "PC\nPUSH u64 5\nADD u64\nPOP u64 %addr\nGOTO\nNOP\n"

# The mnemonic, the operands' bits, and the type and text of the result.
Row = tuple[str, list[int], str, str]


def width(type: str) -> int:
    return {"usize": 64, "bool": 8}.get(type) or int(type[1:])


def comparisons(a: Any, b: Any, operands: list[int]) -> Iterator[Row]:
    for name, holds in COMPARISONS.items():
        yield name, operands, "bool", str(holds(a, b)).lower()


def integer_rows(type: str) -> Iterator[Row]:
    modulus = 1 << width(type)
    least = -modulus // 2 if type[0] == "i" else 0
    edges = [least, least + modulus - 1, 3, -7 if least else modulus // 2]

    def row(name: str, operands: list[int], result: int) -> Row:
        return name, [n % modulus for n in operands], type, str((result - least) % modulus + least)

    for a in edges:
        yield from (row(name, [a], step(a)) for name, step in STEPS.items())
        yield row("NOT", [a], ~a)
        yield from (row("POW", [a, n], pow(a, n, modulus)) for n in (0, 5, 127))
    for a, b in product(edges, repeat=2):
        yield from (row(name, [a, b], f(a, b)) for name, f in (COMMON | BITWISE).items())
        yield row("SHL", [a, b], a << b % width(type))
        yield row("SHR", [a, b], a >> b % width(type))
        yield from comparisons(a, b, [a % modulus, b % modulus])
        if b != 0:
            quotient = abs(a) // abs(b) * (1 if (a < 0) == (b < 0) else -1)
            yield row("DIV", [a, b], quotient)
            yield row("MOD", [a, b], a - quotient * b)


def float_rows(type: str) -> Iterator[Row]:
    def bits(*numbers: float) -> list[int]:
        code = ">f" if type == "f32" else ">d"
        return [int.from_bytes(struct.pack(code, number), "big") for number in numbers]

    def row(name: str, operands: list[float], result: float) -> Row:
        if type == "f32":
            result = struct.unpack("f", struct.pack("f", result))[0]
        return name, bits(*operands), type, float_text(result, f"float{width(type)}")

    edges = [-0.0, 2.25, -7.0, math.inf, math.nan]
    for a in edges:
        yield from (row(name, [a], step(a)) for name, step in STEPS.items())
        yield row("POW", [a, 3.0], a ** 3)
        yield row("DIV", [a, 0.0], a * math.inf)
        yield row("DIV", [a, 3.0], a / 3)
        yield row("MOD", [a, 2.0], math.nan if math.isinf(a) else math.fmod(a, 2))
    for a, b in product(edges, repeat=2):
        yield from (row(name, [a, b], f(a, b)) for name, f in COMMON.items())
        yield from comparisons(a, b, bits(a, b))


def bool_rows(type: str) -> Iterator[Row]:
    for a, b in product([0, 1, 6], repeat=2):
        yield "NOT", [a], type, str(not a).lower()
        for name, f in (BITWISE | {"NEQ": operator.ne}).items():
            yield name, [a, b], type, str(f(bool(a), bool(b))).lower()


def row_code(type: str, row: Row, before_operation: str = "") -> str:
    name, operands, result_type, _ = row
    pushes = "".join(f"PUSH u{width(type)} {bits}\n" for bits in operands)
    return (f"{pushes}{before_operation}{name} {type}\nTYPE {result_type}\nEXT 0\n"
            'PUSH "\\n"\nTYPE str\nEXT 0\n')


def printing_case(path: Path, code: str, rows: list[Row]) -> Case:
    path.write_text(code)
    expected = "".join(f"{text}\n" for *_, text in rows)
    return Case(f"svm/{path.stem}", path, [Run(stdout=expected.encode())])


def typed_case(type: str, rows: list[Row], folder: Path) -> Case:
    """Each row runs on constants, and on operands that MSP has hidden from the compiler."""
    code = "".join(row_code(type, row, hiding) for hiding in ("", "MSP 0\n") for row in rows)
    return printing_case(folder / f"{type}.svm", code, rows * 2)


def general_path_case(rows_by_type: dict[str, list[Row]], folder: Path) -> Case:
    """The last row of each operation and type."""
    chosen = {(type, row[0]): row for type, rows in rows_by_type.items() for row in rows}
    code = "".join(row_code(type, row) for (type, _), row in chosen.items())
    return printing_case(folder / "general_path.svm", HAND_OVER + code, list(chosen.values()))


# A name, lines of which the last traps, and how the trap's line starts.
TRAPS = [
    ("full", "top:|PUSH u64 1|SP|PUSH usize 1008|LT usize|JNZ .top|PUSH u64 1 2|PUSH u8 1",
     "stack overflow: the stack already"),
    ("empty", "PUSH u8 1 2 3|POP u32", "stack underflow: the stack holds"),
    ("empty_str", "POP str", "stack underflow"),
    ("past_the_end", "MSP 2|PUSH u8 1", "index out of bounds: MSP has left"),
    ("negative_sp", "PUSH u8 1|MSP -2", "index out of bounds: sp must"),
    ("modulo_zero", "PUSH i16 -1 0|MOD i16", "division by zero"),
    ("least_by_minus_one", "PUSH i8 -128 -1|MOD i8", "integer overflow: the least"),
    ("negative_exponent", "PUSH i32 2 -1|POW i32", "integer overflow: the exponent"),
    ("huge_exponent", "PUSH u64 1 0x100000000|POW u64", "integer overflow: the exponent"),
    ("equal_bools", "PUSH true true|EQ bool", "type mismatch: the instruction"),
    ("type_code", "PUSH u8 1 11|EXT 0", "type mismatch: the last byte"),
    ("long_str", 'PUSH "12345678"|POP str %a', "type mismatch: a register"),
    ("not_utf8", "PUSH u8 0 255|TYPE str|EXT 0", "invalid cast"),
    ("register", "REG u8 %5", "invalid instruction: the registers"),
    ("external", "EXT 1", "invalid instruction: the only"),
    ("runaway", "again: CALL .again", "stack overflow: more than"),
    ("general_division", f"{HAND_OVER}PUSH u8 1 0|DIV u8", "division by zero"),
    ("general_past_the_end", f'{HAND_OVER}MSP 2|PUSH "a"', "index out of bounds: MSP has left"),
    ("general_return", f"{HAND_OVER}CALL .f|f: NOP|RET", "stack underflow: RET"),
    ("no_caller", "RET", "stack underflow: RET"),
]


def generate(folder: Path) -> Iterator[Case]:
    families = ((INTEGERS, integer_rows), (["f32", "f64"], float_rows), (["bool"], bool_rows))
    rows_by_type = {type: list(rows(type)) for types, rows in families for type in types}
    yield from (typed_case(type, rows, folder) for type, rows in rows_by_type.items())
    yield general_path_case(rows_by_type, folder)
    for name, code, phrase in TRAPS:
        path = folder / f"{name}.svm"
        path.write_text(f'PUSH "before"|TYPE str|EXT 0|{code}'.replace("|", "\n"))
        phrases = [f"trap: {phrase}", ", in main at "]
        yield Case(f"svm/{name}", path, [Run(b"", b"before", TRAP_STATUS, phrases)])
