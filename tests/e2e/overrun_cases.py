"""Loops that reach exactly to either end of an array, and the same loops one element further.

The optimiser tests such a loop's indexes before it starts, and that test must not be off by one.
Each element holds its own index, and the loop adds up those that it visits.
"""

from pathlib import Path
from typing import Iterator

from case import TRAP_STATUS, Case, Run
from listing import Listing

LENGTH = 100
TRIPS = 20
STEPS = [1, 3, -1, -2]
ARRAY, FIRST, TRIP_COUNT, STEP, TOTAL, COUNTER = (f"@{slot}" for slot in range(1, 7))


def build(name: str, steps: list[int], push_step: str, folder: Path) -> Case:
    listing = Listing()
    listing.function("main")
    listing.emit("extern input", "CAST_TO int64", "NEW_ARRAY", f"STORE_VAR {ARRAY}")
    for slot in (FIRST, TRIP_COUNT, STEP):
        listing.emit("extern input", "CAST_TO int64", f"STORE_VAR {slot}")
    with listing.loop(0, LENGTH):
        listing.emit("LOAD_VAR @0", f"LOAD_VAR {ARRAY}", "LOAD_VAR @0", "INDEX_STORE")
    listing.emit("push int64 : 0", "DUP", f"STORE_VAR {TOTAL}", f"STORE_VAR {COUNTER}", "again:",
                 f"LOAD_VAR {COUNTER}", f"LOAD_VAR {TRIP_COUNT}", "INT_LESS_THAN", "JMP_Z done",
                 f"LOAD_VAR {COUNTER}", push_step, "INT_MUL", f"LOAD_VAR {FIRST}", "INT_ADD",
                 f"LOAD_VAR {ARRAY}", "INDEX_LOAD", f"LOAD_VAR {TOTAL}", "INT_ADD",
                 f"STORE_VAR {TOTAL}", f"LOAD_VAR {COUNTER}", "inc.int64", f"STORE_VAR {COUNTER}",
                 "JMP again", "done:", f"LOAD_VAR {TOTAL}")
    listing.println()
    runs = [run_of(step, lowest) for step in steps for lowest in edges(step)]
    return Case(f"overruns/{name}", listing.write(folder, name), runs)


def edges(step: int) -> list[int]:
    """The lowest indexes of the walks that just fit, and of those that just do not."""
    highest_start = LENGTH - 1 - abs(step) * (TRIPS - 1)
    return [-1, 0, highest_start, highest_start + 1]


def run_of(step: int, lowest: int) -> Run:
    indexes = [lowest + abs(step) * trip for trip in range(TRIPS)]
    first = indexes[0] if step > 0 else indexes[-1]
    stdin = b"%d\n%d\n%d\n%d\n" % (LENGTH, first, TRIPS, step)
    label = f"from {first} by {step}"
    if all(0 <= index < LENGTH for index in indexes):
        return Run(stdin, b"%d\n" % sum(indexes), label=label)
    return Run(stdin, b"", TRAP_STATUS, ["trap: index out of bounds"], label)


def generate(folder: Path) -> Iterator[Case]:
    for step in STEPS:
        yield build(f"step_{step}", [step], f"push int64 : {step}", folder)
    yield build("unknown_step", STEPS, f"LOAD_VAR {STEP}", folder)
