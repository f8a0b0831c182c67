"""Times the programs of the other bytecodes, which have no twin in C, against atlas-vm."""

import argparse
import sys
from pathlib import Path

from machine_programs import LOOPS
from measure import ROOT, print_table, timed

RECORDED = {"atto/count_primes": "*.ato", "svm/count_primes": "*.svm.bin"}
MACHINE_PROGRAMS = [*RECORDED, *LOOPS]
TURNS = 3_000_000
FEW_TURNS = 100


def module_of(name: str, is_small: bool, scratch: Path) -> Path:
    if name in RECORDED:
        return next((ROOT / "tests/corpus" / name).glob(RECORDED[name]))
    suffix, content = LOOPS[name](FEW_TURNS if is_small else TURNS)
    module = scratch / (name.replace("/", "_") + suffix)
    module.write_bytes(content)
    return module


def measure_against_vm(name: str, options: argparse.Namespace, scratch: Path) -> list[str]:
    module = module_of(name, options.small, scratch)
    executable = scratch / name.replace("/", "_")
    timed([options.bin / "atlas-aot", module, "-o", executable])
    runs = [[timed(command) for _ in range(options.runs)]
            for command in ([executable], [options.bin / "atlas-vm", module])]
    outputs = {run.stdout for each in runs for run in each}
    if len(outputs) != 1:
        sys.exit(f"{name} disagrees with the interpreter")
    if name in RECORDED and outputs != {(module.parent / "expected.stdout").read_bytes()}:
        sys.exit(f"{name} does not print its recorded output")
    compiled, interpreted = (min(run.seconds for run in each) for each in runs)
    return [name, f"{compiled * 1000:.1f}", f"{interpreted * 1000:.1f}",
            f"{interpreted / compiled:.0f}", f"{executable.stat().st_size / 1024:.1f}"]


def report_against_vm(names: list[str], options: argparse.Namespace, scratch: Path) -> None:
    print_table(["Program", "atlas-aot (ms)", "atlas-vm (ms)", "Times as fast", "Size (KB)"],
                [measure_against_vm(name, options, scratch) for name in names])
