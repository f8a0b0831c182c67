"""Starts the programs under test."""

import os
import subprocess
from dataclasses import dataclass
from pathlib import Path
from typing import Sequence

from case import Outcome

ROOT = Path(__file__).resolve().parents[2]
DEFAULT_BIN = ROOT / "build" / "bin"
HANG_SECONDS = 120

Command = Sequence[str | Path]


class Failure(Exception):
    """A step that had to succeed did not."""


def execute(command: Command, folder: Path, stdin: bytes = b"") -> Outcome:
    try:
        return subprocess.run(command, cwd=folder, input=stdin, capture_output=True,
                              timeout=HANG_SECONDS)
    except subprocess.TimeoutExpired as error:
        raise Failure(f"{command[0]} hangs") from error


def execute_silently(command: Command, folder: Path) -> None:
    outcome = execute(command, folder)
    said = (outcome.stdout + outcome.stderr).decode(errors="replace")
    if outcome.returncode != 0 or said:
        raise Failure(f"{' '.join(map(str, command))} gave status {outcome.returncode}\n"
                      f"{said[:2000]}")


def compile_c(source: Path, output: Path) -> Path:
    """Makes an object or a shared library, as the output's suffix says."""
    form = "-shared" if output.suffix == ".so" else "-c"
    execute_silently([os.environ.get("CC", "cc"), "-O1", "-fPIC", form, source, "-o", output],
                     output.parent)
    return output


@dataclass(frozen=True)
class Toolchain:
    bin: Path

    @staticmethod
    def from_environment() -> "Toolchain":
        return Toolchain(Path(os.environ.get("ATLAS_BIN", DEFAULT_BIN)).resolve())

    @property
    def aot(self) -> Path:
        return self.bin / "atlas-aot"

    @property
    def vm(self) -> Path:
        return self.bin / "atlas-vm"

    def compile(self, arguments: Command, output: Path) -> Path:
        execute_silently([self.aot, *arguments, "-o", output], output.parent)
        return output
