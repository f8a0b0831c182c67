#!/usr/bin/env python3
"""Measures how the time and memory of a compilation grow with the size of the program."""

import argparse
import sys
from pathlib import Path

from extreme_listings import GENERATORS
from large_listing import many_functions, one_function
from machine_programs import LARGE_PROGRAMS
from measure import option_parser, peak_kilobytes, print_table, scratch_folder, timed

LISTINGS = {"one-function": one_function, "many-functions": many_functions, **GENERATORS}
SHAPES = [*LISTINGS, *LARGE_PROGRAMS]


def write_program(shape: str, size: int, scratch: Path) -> Path:
    suffix, content = (LARGE_PROGRAMS[shape](size) if shape in LARGE_PROGRAMS
                       else (".atlas_asm", LISTINGS[shape](size).encode()))
    program = scratch / f"{shape}-{size}{suffix}"
    program.write_bytes(content)
    return program


def measure_shape(shape: str, options: argparse.Namespace, scratch: Path) -> list[list[str]]:
    stdin = scratch / "stdin"
    stdin.write_text("7\n")
    costs = []
    for size in options.sizes:
        program = write_program(shape, size, scratch)
        executable = program.with_suffix("")
        command = [options.bin / "atlas-aot", f"-O{options.level}", program, "-o", executable]
        costs.append((size, min(timed(command).seconds for _ in range(options.runs)),
                      peak_kilobytes(command)))
        interpreted = timed([options.bin / "atlas-vm", program], stdin)
        if timed([executable], stdin).stdout != interpreted.stdout:
            sys.exit(f"{executable.name} disagrees with the interpreter")

    _, base_seconds, base_kilobytes = costs[0]
    return [[shape, f"{size:,}", f"{seconds:.2f}", f"{seconds / base_seconds:.1f}",
             f"{kilobytes / 1024:.0f}", f"{kilobytes / base_kilobytes:.1f}"]
            for size, seconds, kilobytes in costs]


def main() -> None:
    parser = option_parser(__doc__, default_runs=3)
    parser.add_argument("--shape", action="append", choices=SHAPES)
    parser.add_argument("--sizes", type=int, nargs="+", default=[30_000, 300_000],
                        help="in instructions")
    parser.add_argument("-O", dest="level", choices=["0", "2"], default="2")
    options = parser.parse_args()

    with scratch_folder(options.keep) as scratch:
        rows = [row for shape in options.shape or SHAPES
                for row in measure_shape(shape, options, scratch)]
    print_table(["Shape", "Instructions", "Time (s)", "Growth", "Memory (MB)", "Growth"], rows)


if __name__ == "__main__":
    main()
