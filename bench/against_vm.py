"""Times the programs of the other bytecodes, which have no twin in C, against atlas-vm."""

import sys
from pathlib import Path

from measure import ROOT, print_table, timed

# Each language's count_primes, in binary form.
PATTERNS = ["tests/corpus/atto/count_primes/*.ato", "tests/corpus/svm/count_primes/*.svm.bin"]


def find_modules() -> dict[str, Path]:
    return {str(module.parent.relative_to(ROOT / "tests/corpus")): module
            for pattern in PATTERNS for module in ROOT.glob(pattern)}


def best_seconds(command: list[Path], expected: Path, runs: int) -> float:
    results = [timed(command) for _ in range(runs)]
    if any(result.stdout != expected.read_bytes() for result in results):
        sys.exit(f"{command[0].name} does not print {expected}")
    return min(result.seconds for result in results)


def report_against_vm(modules: dict[str, Path], tools: Path, runs: int, scratch: Path) -> None:
    rows = []
    for name, module in modules.items():
        executable = scratch / name.replace("/", "_")
        timed([tools / "atlas-aot", module, "-o", executable])
        compiled, interpreted = (best_seconds(command, module.parent / "expected.stdout", runs)
                                 for command in ([executable], [tools / "atlas-vm", module]))
        rows.append([name, f"{compiled * 1000:.1f}", f"{interpreted * 1000:.1f}",
                     f"{interpreted / compiled:.0f}",
                     f"{executable.stat().st_size / 1024:.1f}"])
    print_table(["Program", "atlas-aot (ms)", "atlas-vm (ms)", "Times as fast", "Size (KB)"], rows)
