"""What an end-to-end case is, how one is read from its folder, and how a run is judged."""

import subprocess
from dataclasses import dataclass, field
from itertools import zip_longest
from pathlib import Path

# Where a case's folder may keep its module, in order of preference.
MODULE_PATTERNS = ("*.atlas_asm", "build/*.atlas_asm", "*.ato", "*.svm")
# By a module's suffix: what --emit calls its binary form, and that form's suffix.
BINARY_FORMS = {".atlas_asm": ("abc", ".abc"), ".svm": ("svm-bin", ".svm.bin")}
TRAP_STATUS = 70

Outcome = subprocess.CompletedProcess[bytes]


@dataclass
class Run:
    """One execution of a case's program, and what it must give."""

    stdin: bytes = b""
    stdout: bytes = b""
    status: int = 0
    stderr_phrases: list[str] = field(default_factory=list)
    label: str = ""

    def faults(self, outcome: Outcome) -> list[str]:
        stderr = outcome.stderr.decode(errors="replace")
        found = [f"stderr lacks {phrase!r}" for phrase in self.stderr_phrases
                 if phrase not in stderr]
        if outcome.stdout != self.stdout:
            found.append(first_difference(self.stdout, outcome.stdout))
        if outcome.returncode != self.status:
            found.append(f"status {outcome.returncode}, expected {self.status}")
        if stderr.count("\n") != (1 if self.stderr_phrases else 0):
            found.append("stderr must hold one line after a trap, and nothing otherwise")
        if found and stderr:
            found.append(f"stderr: {stderr.strip()[:500]}")
        return [f"{self.label}: {fault}" if self.label else fault for fault in found]


@dataclass
class Case:
    name: str
    module: Path
    runs: list[Run]
    declarations: list[str] = field(default_factory=list)  # For --extern.
    libraries: list[str] = field(default_factory=list)  # For -l.
    c_source: Path | None = None

    @property
    def has_binary_form(self) -> bool:
        return self.module.suffix in BINARY_FORMS


def first_difference(expected: bytes, found: bytes) -> str:
    pairs = zip_longest(expected.splitlines(True), found.splitlines(True), fillvalue=b"")
    number, (want, got) = next((n, pair) for n, pair in enumerate(pairs, 1) if pair[0] != pair[1])
    return f"stdout line {number} is {got[:200]!r}, expected {want[:200]!r}"


def read_case(name: str, folder: Path) -> Case:
    def content(file: str) -> bytes:
        return (folder / file).read_bytes() if (folder / file).exists() else b""

    def lines(file: str) -> list[str]:
        return content(file).decode().splitlines()

    modules = [path for pattern in MODULE_PATTERNS for path in sorted(folder.glob(pattern))]
    if not modules:
        raise FileNotFoundError(f"{folder} holds no module")
    run = Run(content("stdin"), (folder / "expected.stdout").read_bytes(),
              int(content("expected.status") or 0), lines("expected.trap"))
    c_source = folder / "foreign.c"
    return Case(name, modules[0], [run], lines("externs"), lines("libraries"),
                c_source if c_source.exists() else None)
