"""Generates listings that each push one dimension of a program as far as their size allows.

They expose work that grows with a product, such as slots times blocks or objects times returns.
Where a generator divides the size, the divisor is about the instructions that one repetition takes.
"""

from typing import Callable

from large_listing import (ARRAY, ARRAY_LENGTH, TOTAL, Listing, add_section, element,
                           finish_with_main, var, with_helpers)

Body = Callable[[Listing, int], None]
Generator = Callable[[int], str]


def as_one_function(body: Body) -> Generator:
    def generate(size: int) -> str:
        out = with_helpers()
        out.begin_function("work0", 2)
        body(out, size)
        out.emit(var(TOTAL), "RETURN")
        return finish_with_main(out)
    generate.__name__ = body.__name__
    return generate


def stir(out: Listing, *value: str) -> None:
    out.assign(TOTAL, var(TOTAL), out.const(31), "INT_MUL", *value, "INT_ADD")


def sometimes(out: Listing) -> list[str]:
    divisor = out.random.randrange(2, 1000)
    return [var(TOTAL), out.const(divisor), "INT_MOD", out.const(divisor // 2), "INT_LESS_THAN"]


def return_if_equal(out: Listing, number: int) -> None:
    out.emit(var(TOTAL), out.const(number), "INT_EQUAL", "JMP_Z 4",
             var(TOTAL), out.number(), "INT_MUL", "RETURN")


@as_one_function
def live_slots(out: Listing, size: int) -> None:
    """Thousands of slots are live, and sometimes changed, throughout a loop."""
    slots = [out.let(var(TOTAL), out.const(n + 2), "INT_MOD") for n in range(size // 28)]

    def update_each(_: int) -> None:
        for slot in slots:
            out.if_else(sometimes(out), lambda: out.add_to(TOTAL, var(slot)),
                        lambda: out.assign(slot, var(TOTAL)))
    out.for_each_index(update_each)
    for slot in slots:
        stir(out, var(slot))


@as_one_function
def small_loops(out: Listing, size: int) -> None:
    while out.size < size:
        out.for_each_index(lambda i: out.store_element(i, *element(i), var(TOTAL), "INT_ADD"))
        out.for_each_index(lambda i: out.add_to(TOTAL, *element(i)))


@as_one_function
def nested_ifs(out: Listing, size: int) -> None:
    depths = range(size // 20)
    for depth in depths:
        stir(out, out.number())
        out.emit(*sometimes(out), f"JMP_Z after{depth}")
    for depth in reversed(depths):
        stir(out, out.number())
        out.text.append(f"after{depth}:")


@as_one_function
def nested_loops(out: Listing, size: int) -> None:
    """Each loop runs once."""
    limit = out.let(var(ARRAY), out.extern("len"), out.const(ARRAY_LENGTH - 1), "UINT_SUB")
    counters = []
    for _ in range(size // 21):
        counters.append(counter := out.let(out.const(0)))
        out.text.append(f"top{counter}:")
        out.emit(var(counter), var(limit), "UINT_LESS_THAN", f"JMP_Z bottom{counter}")
        stir(out, *element(counter))
    for counter in reversed(counters):
        out.assign(counter, var(counter), out.const(1), "UINT_ADD")
        out.emit(f"JMP top{counter}")
        out.text.append(f"bottom{counter}:")


@as_one_function
def strings_and_exits(out: Listing, size: int) -> None:
    """Every string is live at every early return and every break."""
    def use_strings(_: int) -> None:
        strings = [out.let(var(TOTAL), out.number(), "INT_ADD", "CAST_TO #8")
                   for _ in range(size // 21)]
        for string in strings:
            return_if_equal(out, 1000 * string)
            out.emit(var(TOTAL), out.const(-string), "INT_EQUAL", "JMP_Z 1", "JMP broken")
        for string in strings:
            out.emit(var(string), out.extern("println"), "POP")
    out.for_each_index(use_strings)
    out.text.append("broken:")


@as_one_function
def live_arrays(out: Listing, size: int) -> None:
    def filled_array() -> int:
        array = out.let(out.const(ARRAY_LENGTH), "NEW_ARRAY")
        out.for_each_index(lambda i: out.emit(
            var(i), var(array), var(TOTAL), *element(i), "INT_ADD", "INDEX_STORE", out.const("()")))
        return array
    for array in [filled_array() for _ in range(size // 35)]:
        stir(out, var(TOTAL), out.const(ARRAY_LENGTH), "UINT_MOD", var(array), "INDEX_LOAD")


@as_one_function
def else_ifs(out: Listing, size: int) -> None:
    """Each arm writes a slot of its own, so SSA form would be quadratic."""
    slots = [out.let(var(TOTAL)) for _ in range(size // 20)]
    for slot in slots:
        out.emit(var(TOTAL), out.const(slot), "INT_EQUAL", f"JMP_Z otherwise{slot}")
        out.add_to(slot, out.number())
        out.emit(f"JMP joined{slot}")
        out.text.append(f"otherwise{slot}:")
    for slot in reversed(slots):
        out.text.append(f"joined{slot}:")
        out.emit(out.const("()"))
    for slot in slots:
        stir(out, var(slot))


def call_chain(size: int) -> str:
    out = with_helpers()
    number = 0
    while out.size < size:
        out.begin_function(f"work{number}", 2)
        add_section(out)
        number += 1
        out.add_to(TOTAL, var(TOTAL), var(ARRAY), f"CALL work{number}")
        out.emit(var(TOTAL), "RETURN")
    out.begin_function(f"work{number}", 2)
    out.emit(var(TOTAL), "RETURN")
    return finish_with_main(out)


def wide_calls(size: int) -> str:
    """One function calls thousands of others, which all call the same one."""
    out = with_helpers()
    steps = [f"step{number}" for number in range(size // 30)]
    for step in steps:
        out.begin_function(step, 2)
        out.if_else(sometimes(out), lambda: stir(out, var(TOTAL), out.number(), "CALL gcd"),
                    lambda: out.store_element(out.let(out.const(3)), var(TOTAL)))
        out.emit(var(TOTAL), "RETURN")
    out.begin_function("work0", 2)
    for step in steps:
        out.assign(TOTAL, var(TOTAL), var(ARRAY), f"CALL {step}")
    out.emit(var(TOTAL), "RETURN")
    return finish_with_main(out)


GENERATORS: dict[str, Generator] = {
    generate.__name__.replace("_", "-"): generate
    for generate in (small_loops, nested_loops, nested_ifs, else_ifs, live_slots, live_arrays,
                     strings_and_exits, call_chain, wide_calls)
}
