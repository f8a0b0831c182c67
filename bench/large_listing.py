"""Generates listings of any size that look like compiler output.

They are made of sections with fresh locals: loops over an array, branches, calls, float arithmetic
and short-lived structs, with a unit left on the stack after each assignment. Everything depends on
a number read from stdin and flows into the printed total, so little can be folded or dropped.
"""

import random
from typing import Callable

TOTAL, ARRAY = 0, 1  # The slots that every generated function starts with.
ARRAY_LENGTH = 16
CALLEES_PER_FUNCTION = 4


class Listing:
    def __init__(self) -> None:
        self.random = random.Random(77)
        self.constants: dict[str, int] = {}
        self.functions: dict[str, int] = {}
        self.text: list[str] = []
        self.size = 0
        self.slot_count = 0

    def pooled(self, constant: object) -> str:
        return f"&{self.constants.setdefault(str(constant), len(self.constants)):04}"

    def const(self, constant: object) -> str:
        return f"LOAD_CONST {self.pooled(constant)}"

    def number(self) -> str:
        return self.const(self.random.randrange(2, 1000))

    def extern(self, name: str) -> str:
        return "EXTERN_CALL " + self.pooled(f'"{name}"')

    def emit(self, *instructions: str) -> None:
        self.text += (f"\t{instruction}" for instruction in instructions)
        self.size += len(instructions)

    def begin_function(self, name: str, arguments: int) -> None:
        self.functions[name] = arguments
        self.slot_count = arguments
        self.text.append(f"{name}:")

    def let(self, *value: str) -> int:
        self.emit(*value, f"STORE_VAR @{self.slot_count}")
        self.slot_count += 1
        return self.slot_count - 1

    def assign(self, slot: int, *value: str) -> None:
        self.emit(*value, f"STORE_VAR @{slot}", self.const("()"))

    def add_to(self, slot: int, *value: str) -> None:
        self.assign(slot, var(slot), *value, "INT_ADD")

    def if_else(self, condition: list[str], then: Callable[[], None],
                otherwise: Callable[[], None]) -> None:
        label = self.size
        self.emit(*condition, f"JMP_Z else{label}")
        then()
        self.emit(f"JMP end{label}")
        self.text.append(f"else{label}:")
        otherwise()
        self.text.append(f"end{label}:")

    def for_each_index(self, body: Callable[[int], None]) -> None:
        index = self.let(self.const(0))
        label = self.size
        self.text.append(f"loop{label}:")
        self.emit(var(index), f"LOAD_VAR_ADDR @{ARRAY}", self.extern("len"), "UINT_LESS_THAN",
                  f"JMP_Z done{label}")
        body(index)
        self.assign(index, var(index), self.const(1), "UINT_ADD")
        self.emit(f"JMP loop{label}")
        self.text.append(f"done{label}:")

    def store_element(self, index: int, *value: str) -> None:
        self.emit(var(index), var(ARRAY), *value, "INDEX_STORE", self.const("()"))

    def render(self) -> str:
        return "\n".join([
            "section .data",
            *(f"\t{index:04} = {text}" for text, index in self.constants.items()),
            "section .structs", "\tPair @0000",
            "section .functions",
            *(f"\t{name} @{number:04} args {arguments}"
              for number, (name, arguments) in enumerate(self.functions.items())),
            "section .text", *self.text, ""])


def var(slot: int) -> str:
    return f"LOAD_VAR @{slot}"


def element(index: int) -> list[str]:
    return [var(index), var(ARRAY), "INDEX_LOAD"]


def filtering_loop(out: Listing) -> None:
    subtotal = out.let(out.const(0))
    out.for_each_index(lambda i: out.if_else(
        [*element(i), out.number(), "INT_LESS_THAN"],
        lambda: out.add_to(subtotal, *element(i)),
        lambda: out.store_element(i, var(TOTAL), out.number(), "INT_MOD")))
    out.add_to(TOTAL, var(subtotal))


def nested_loops(out: Listing) -> None:
    out.for_each_index(lambda i: out.for_each_index(
        lambda j: out.add_to(TOTAL, *element(i), *element(j), "INT_MUL")))


def branches_and_calls(out: Listing) -> None:
    digit = out.let(var(TOTAL), out.const(10), "INT_MOD")
    out.if_else(
        [var(digit), out.const(3), "INT_EQUAL"],
        lambda: out.assign(TOTAL, var(TOTAL), out.number(), "CALL mix"),
        lambda: out.if_else([var(digit), out.const(6), "INT_GREATER_THAN"],
                            lambda: out.add_to(TOTAL, var(digit), out.number(), "INT_MUL"),
                            lambda: out.add_to(TOTAL, var(digit), out.number(), "CALL gcd")))


def float_arithmetic(out: Listing) -> None:
    mean = out.let(out.const(0))
    out.for_each_index(lambda i: out.assign(
        mean, var(mean), out.const(0.75), "FLOAT_MUL", *element(i), "CAST_TO #5", "FLOAT_ADD"))
    out.add_to(TOTAL, var(mean), out.extern("round"))


def short_lived_struct(out: Listing) -> None:
    pair = out.let("NEW_OBJ #0", var(TOTAL), out.number(), "CALL Pair_ctor")
    out.assign(TOTAL, var(pair), "GET_FIELD #0", var(pair), "GET_FIELD #1", "CALL mix")
    out.emit(var(pair), "DELETE_OBJ")


def add_section(out: Listing) -> None:
    out.random.choice([filtering_loop, filtering_loop, nested_loops, branches_and_calls,
                       branches_and_calls, float_arithmetic, short_lived_struct])(out)


def with_helpers() -> Listing:
    out = Listing()
    out.begin_function("mix", 2)
    out.emit(var(0), out.const(31), "INT_MUL", var(1), "INT_ADD", "RETURN")

    out.begin_function("gcd", 2)
    out.emit(var(1), out.const(0), "INT_EQUAL", "JMP_Z 2", var(0), "RETURN",
             var(1), var(0), var(1), "INT_MOD", "CALL gcd", "RETURN")

    out.begin_function("Pair_ctor", 3)
    for field in (0, 1):
        out.emit(var(0), var(field + 1), f"SET_FIELD #{field}", out.const("()"))
    out.emit(var(0), "RETURN")
    return out


def finish_with_main(out: Listing) -> str:
    out.begin_function("main", 0)
    out.let(out.extern("input"), "CAST_TO #1")
    out.let(out.const(ARRAY_LENGTH), "NEW_ARRAY")
    out.for_each_index(lambda i: out.store_element(i, var(i), "CAST_TO #1", var(TOTAL), "INT_MUL"))
    out.emit(var(TOTAL), var(ARRAY), "CALL work0", out.extern("println"), "POP", "HALT")
    return out.render()


def one_function(size: int) -> str:
    out = with_helpers()
    out.begin_function("work0", 2)
    while out.size < size:
        add_section(out)
    out.emit(var(TOTAL), "RETURN")
    return finish_with_main(out)


def many_functions(size: int) -> str:
    """The calls form a tree, in which function n calls the next few that have no caller yet."""
    out = with_helpers()
    typical_size = 80
    count = max(1, size // typical_size)
    for number in range(count):
        out.begin_function(f"work{number}", 2)
        add_section(out)
        first_callee = CALLEES_PER_FUNCTION * number + 1
        for callee in range(first_callee, min(count, first_callee + CALLEES_PER_FUNCTION)):
            out.assign(TOTAL, var(TOTAL), var(ARRAY), f"CALL work{callee}")
        while out.size < size * (number + 1) / count:
            add_section(out)
        out.emit(var(TOTAL), "RETURN")
    return finish_with_main(out)
