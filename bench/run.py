#!/usr/bin/env python3
"""Compares each program in bench/programs, compiled by atlas-aot, with its twin in C.

The builds of a program run in turn, every output is checked, and each keeps its best time. Ratios
are to the faster of the two C builds; the compile time's is to gcc's. A second table compares the
programs of the other bytecodes with atlas-vm.
"""

import argparse
import sys
from dataclasses import dataclass, field
from pathlib import Path
from statistics import geometric_mean

from against_vm import MACHINE_PROGRAMS, report_against_vm
from chart import bar_chart
from measure import ROOT, Command, option_parser, peak_kilobytes, print_table, scratch_folder, timed

C_FLAGS = ["-O2", "-ffp-contract=off", "-fno-math-errno"]


@dataclass
class Build:
    executable: Path
    compiler: Command
    compile_times: list[float] = field(default_factory=list)
    run_times: list[float] = field(default_factory=list)
    kilobytes: int = 0

    @property
    def seconds(self) -> float:
        return min(self.run_times)


@dataclass
class Comparison:
    ours: Build
    gcc: Build
    clang: Build

    @property
    def faster_c(self) -> Build:
        return min(self.gcc, self.clang, key=lambda build: build.seconds)

    @property
    def time_ratio(self) -> float:
        return self.ours.seconds / self.faster_c.seconds

    @property
    def compile_ratio(self) -> float:
        return min(self.ours.compile_times) / min(self.gcc.compile_times)

    def cells(self) -> dict[str, str]:
        return {
            "atlas-aot (s)": f"{self.ours.seconds:.3f}",
            "gcc (s)": f"{self.gcc.seconds:.3f}",
            "clang (s)": f"{self.clang.seconds:.3f}",
            "Time / C": f"{self.time_ratio:.2f}",
            "Memory (MB)": f"{self.ours.kilobytes / 1024:.1f}",
            "Memory / C": f"{self.ours.kilobytes / self.faster_c.kilobytes:.2f}",
            "Compile (ms)": f"{min(self.ours.compile_times) * 1000:.0f}",
            "Compile / gcc": f"{self.compile_ratio:.2f}",
            "Size (KB)": f"{self.ours.executable.stat().st_size / 1024:.1f}",
        }


def compare(program: Path, options: argparse.Namespace, scratch: Path) -> Comparison:
    listing = next(program.glob("*.atlas_asm"))
    ours = Build(scratch / program.name, [options.bin / "atlas-aot", listing])
    gcc, clang = (Build(scratch / f"{program.name}.{cc}", [cc, *C_FLAGS, program / "twin.c", "-lm"])
                  for cc in ("gcc", "clang"))
    builds = [ours, gcc, clang]
    stdin = program / ("stdin" if options.small else "large.stdin")
    expected = program / ("expected.stdout" if options.small else "large.stdout")

    for round_number in range(options.runs):
        # clang's compile time is not reported, so it compiles only once.
        for build in builds if round_number == 0 else (ours, gcc):
            build.compile_times.append(timed([*build.compiler, "-o", build.executable]).seconds)
        for build in builds:
            run = timed([build.executable], stdin)
            if run.stdout != expected.read_bytes():
                sys.exit(f"{build.executable.name} does not print {expected}")
            build.run_times.append(run.seconds)
    comparison = Comparison(ours, gcc, clang)
    for build in (ours, comparison.faster_c):
        build.kilobytes = peak_kilobytes([build.executable], stdin)
    return comparison


def report(results: dict[str, Comparison], chart: Path | None) -> None:
    mean_time = geometric_mean(result.time_ratio for result in results.values())
    mean_compile = geometric_mean(result.compile_ratio for result in results.values())
    rows = {name: result.cells() for name, result in results.items()}
    columns = list(next(iter(rows.values())))
    rows["geometric mean"] = {"Time / C": f"{mean_time:.2f}",
                              "Compile / gcc": f"{mean_compile:.2f}"}
    print_table(["Program", *columns],
                [[name, *(cells.get(column, "") for column in columns)]
                 for name, cells in rows.items()])
    if chart:
        chart.write_text(bar_chart("Run time against the faster of gcc and clang (less is better)",
                                   {name: result.time_ratio for name, result in results.items()},
                                   ("geometric mean", mean_time)))


def main() -> None:
    parser = option_parser(__doc__, default_runs=5)
    parser.add_argument("name", nargs="*", help="run the programs whose names hold any of these")
    parser.add_argument("--small", action="store_true", help="use inputs too small to time")
    parser.add_argument("--chart", type=Path, metavar="SVG", help="draw the time ratios here")
    options = parser.parse_args()

    def is_chosen(name: str) -> bool:
        return any(part in name for part in options.name or [""])

    programs = [twin.parent for twin in sorted(ROOT.glob("bench/programs/*/twin.c"))
                if is_chosen(twin.parent.name)]
    modules = [name for name in MACHINE_PROGRAMS if is_chosen(name)]
    if not (programs or modules):
        parser.error("nothing to run")

    with scratch_folder(options.keep) as scratch:
        results = {}
        for program in programs:
            results[program.name] = compare(program, options, scratch)
            print(f"{program.name}: {results[program.name].time_ratio:.2f}", file=sys.stderr)
        if results:
            report(results, options.chart)
        if modules:
            print()
            report_against_vm(modules, options, scratch)


if __name__ == "__main__":
    main()
