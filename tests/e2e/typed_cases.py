"""Cases that try every typed instruction and cast on edge values, against scalar_model.

Each result is computed with constant operands, which the optimiser folds, and with operands read
from stdin into an array; a binary one also with one operand of each sort. What the model says
will trap gets a run of its own.
"""

import math
from contextlib import ExitStack
from dataclasses import dataclass
from functools import partial
from itertools import product
from pathlib import Path
from typing import Callable, Iterator, Sequence

import scalar_model as model
from case import TRAP_STATUS, Case, Run
from listing import Listing
from scalar_model import FLOATS, INTEGERS, NUMBERS, Value

CAST_TARGETS = [*NUMBERS, "bool", "char", "str"]
TYPES = [*CAST_TARGETS, "unit"]
TRAPS_TRIED = 2  # Of one instruction: the first so many and the last so many.

FLOAT_EDGES = [0.0, -0.0, 1.0, -2.5, 0.1, 2.0 ** 24, math.inf, -math.inf, math.nan]
FLOAT_EXTREMES = {"float32": [2.0 ** -149, 3.4028234663852886e38],
                  "float64": [5e-324, 1.7976931348623157e308]}
OTHER_EDGES: dict[str, Sequence[object]] = {
    "bool": [0, 1],
    "char": [0x21, 0x61, 0xFF, 0x141, 0xFFFD, 0x10FFFF],
    "str": ["", "a", "ab", "b", "é", "\uFFFD", "\U0001F600"],
    "unit": [0],
    "whole": [0, 1, -1, 255, 256, -129, 2 ** 24 + 1, 2 ** 53 + 1, 2 ** 60 + 2 ** 36 + 1,
              -2 ** 63, 2 ** 63, 2 ** 64 - 1],
}
NUMBER_TEXTS = ["0", "-0", "+5", "007", "127", "128", "-128", "-129", "255", "256", "65535",
                "-32768", "2147483648", "4294967295", "9223372036854775807",
                "-9223372036854775808", "18446744073709551615", "18446744073709551616", "1.5",
                ".5", "5.", "1e3", "1E-50", "1e39", "1e400", "16777217.0000000001", "-inf",
                "Infinity", "nan", "TRUE", "false", "+", "1_0", "0x10", "1e"]


def edge_values(type: str) -> list[Value]:
    payloads: Sequence[object]
    if type in INTEGERS:
        lowest, highest = model.limits(type)
        large = [lowest, -1, -7] if lowest else [highest // 2 + 1, highest - 1]
        payloads = [0, 1, 2, 7, model.width(type) + 1, highest, *large]
    elif type in FLOATS:
        payloads = [model.nearest(edge, type) for edge in FLOAT_EDGES + FLOAT_EXTREMES[type]]
    else:
        payloads = OTHER_EDGES[type]
    return [Value(type, payload) for payload in payloads]


def cast_values(type: str) -> list[Value]:
    more: Sequence[object] = []
    if type in INTEGERS:
        more = [whole for whole in OTHER_EDGES["whole"]
                if isinstance(whole, int) and whole == model.wrap(whole, type)]
    elif type in FLOATS:
        bounds = [sign * 2.0 ** power for power in (7, 8, 15, 16, 31, 32, 63, 64)
                  for sign in (1, -1)]
        more = [model.nearest(bound * scale, type) for bound in bounds for scale in (1, 0.999)]
    elif type == "str":
        more = NUMBER_TEXTS
    return edge_values(type) + [Value(type, payload) for payload in more]


@dataclass(frozen=True)
class Hidden:
    """Values that the compiler cannot see, in the array in slot 0."""

    values: list[Value]


Operand = Value | Hidden


class Program:
    """A listing that prints results, and then traps in the way that its input chooses."""

    def __init__(self, values: list[Value]) -> None:
        self.listing = Listing()
        self.stdin: list[str] = []
        self.stdout: list[str] = []
        self.traps: list[tuple[list[str], str]] = []
        self.hidden = Hidden(values)
        self.listing.emit("main:", f"push uint64 : {len(values)}", "NEW_ARRAY", "STORE_VAR @0")
        for index, value in enumerate(values):
            self.listing.emit(f"push uint64 : {index}", "LOAD_VAR @0")
            if value.type in CAST_TARGETS:
                self.listing.emit("extern input", cast_instruction(value.type))
                self.stdin.append(model.text(value))
            else:
                self.listing.emit(f"push {model.literal(value)}")
            self.listing.emit("INDEX_STORE")
        self.listing.emit("extern input", "CAST_TO int64", "DUP", "STORE_VAR @3", "JMP_Z results",
                          "JMP traps", "results:")

    def check(self, code: list[str], meaning: Callable[..., Value], operand_count: int) -> None:
        """Tries the code on every combination of the values, constant and hidden."""
        choices: list[Operand] = [*self.hidden.values, self.hidden]
        trapping: list[tuple[list[str], str]] = []
        for operands in product(choices, repeat=operand_count):
            self.check_operands(code, meaning, operands, trapping)
        self.traps += trapping[:TRAPS_TRIED] + trapping[TRAPS_TRIED:][-TRAPS_TRIED:]

    def check_operands(self, code: list[str], meaning: Callable[..., Value],
                       operands: tuple[Operand, ...],
                       trapping: list[tuple[list[str], str]]) -> None:
        results: list[tuple[list[str], str]] = []
        rows = list(product(*(self.loads(operand) for operand in operands)))
        for row in rows:
            lines = [line for _, load in row for line in load] + code
            try:
                results.append((lines, model.printed(meaning(*(value for value, _ in row)))))
            except model.Trap as trap:
                trapping.append((lines, str(trap)))
        self.stdout += [result for _, result in results]
        if len(results) == len(rows):
            self.emit_loops(code, operands)
            return
        for lines, _ in results:
            self.listing.emit(*lines)
            self.listing.println()

    @staticmethod
    def loads(operand: Operand) -> list[tuple[Value, list[str]]]:
        """Each value that the operand stands for, with the code that pushes it."""
        if isinstance(operand, Value):
            return [(operand, [f"push {model.literal(operand)}"])]
        return [(value, [f"push uint64 : {index}", "LOAD_VAR @0", "INDEX_LOAD"])
                for index, value in enumerate(operand.values)]

    def emit_loops(self, code: list[str], operands: tuple[Operand, ...]) -> None:
        with ExitStack() as loops:
            lines = []
            for counter, operand in enumerate(operands, 1):
                if isinstance(operand, Hidden):
                    loops.enter_context(self.listing.loop(counter, len(operand.values)))
                    lines += [f"LOAD_VAR @{counter}", "LOAD_VAR @0", "INDEX_LOAD"]
                else:
                    lines.append(f"push {model.literal(operand)}")
            self.listing.emit(*lines, *code)
            self.listing.println()

    def finish(self, name: str, folder: Path) -> Case:
        def stdin(choice: int) -> bytes:
            return "\n".join([*self.stdin, str(choice), ""]).encode()

        runs = [Run(stdin(0), "\n".join([*self.stdout, ""]).encode())]
        self.listing.emit("HALT", "traps:")
        for choice, (lines, phrase) in enumerate(self.traps, 1):
            self.listing.emit("LOAD_VAR @3", f"push int64 : {choice}", "eq.int64",
                              f"JMP_Z after{choice}", *lines, "POP", f"after{choice}:")
            runs.append(Run(stdin(choice), b"", TRAP_STATUS, [phrase], "; ".join(lines)))
        self.listing.emit("HALT")
        return Case(f"typed/{name}", self.listing.write(folder, name), runs)


def cast_instruction(type: str) -> str:
    return f"CAST_TO {'string' if type == 'str' else type}"


def operation_case(type: str, folder: Path) -> Case:
    program = Program(edge_values(type))
    for name, operand_count in model.operations_at(type).items():
        program.check([f"{name}.{type}"], partial(model.apply, name, type), operand_count)
    return program.finish(f"operations_at_{type}", folder)


def check_casts(program: Program) -> None:
    for target in CAST_TARGETS:
        program.check([cast_instruction(target)], partial(model.cast, type=target), 1)


def check_readings(program: Program) -> None:
    """Hands the values to an instruction of each other type."""
    readers = [*(("mul", Value(type, 1)) for type in INTEGERS),
               *(("mul", Value(type, 1.0)) for type in FLOATS),
               ("and", Value("bool", 1)), ("gt", Value("char", 0x61))]
    for name, other in readers:
        def meaning(value: Value, name: str = name, other: Value = other) -> Value:
            return model.apply(name, other.type, value, other)

        program.check([f"push {model.literal(other)}", f"{name}.{other.type}"], meaning, 1)


def generate(folder: Path) -> Iterator[Case]:
    for type in TYPES:
        yield operation_case(type, folder)

    # One array of every kind makes the compiler keep tags.
    sources = {type: cast_values(type) for type in (*TYPES, "whole")}
    sources["any_kind"] = [value for values in sources.values() for value in values[-2:]]
    for name, values in sources.items():
        program = Program(values)
        check_casts(program)
        yield program.finish(f"casts_from_{name}", folder)

        # The bits of a NaN are unspecified.
        numbers = [value for value in values if value.type != "str" and model.text(value) != "NaN"]
        if numbers:
            program = Program(numbers)
            check_readings(program)
            yield program.finish(f"readings_of_{name}", folder)
