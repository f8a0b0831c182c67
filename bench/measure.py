"""What the benchmark commands share: their options, measuring a command, and tables."""

import argparse
import os
import subprocess
import sys
import tempfile
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Iterator, Sequence

ROOT = Path(__file__).resolve().parent.parent

Command = Sequence[str | Path]


@dataclass
class Run:
    seconds: float  # Of processor time, user and system, children included.
    stdout: bytes


def positive(text: str) -> int:
    if int(text) < 1:
        raise ValueError(text)
    return int(text)


def option_parser(description: str, default_runs: int) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("--bin", type=Path, default=ROOT / "build" / "bin",
                        help="the folder of atlas-aot")
    parser.add_argument("--runs", type=positive, default=default_runs,
                        help="of which the best counts")
    parser.add_argument("--keep", type=Path, metavar="FOLDER", help="leave what is built here")
    return parser


@contextmanager
def scratch_folder(keep: Path | None) -> Iterator[Path]:
    with tempfile.TemporaryDirectory() as temporary:
        folder = (keep or Path(temporary)).resolve()
        folder.mkdir(parents=True, exist_ok=True)
        yield folder


def timed(command: Command, stdin: Path = Path(os.devnull)) -> Run:
    with stdin.open("rb") as source, tempfile.TemporaryFile() as output:
        process = subprocess.Popen(command, stdin=source, stdout=output)
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode != 0:
            sys.exit(f"{' '.join(map(str, command))}: status {process.returncode}")
        output.seek(0)
        return Run(usage.ru_utime + usage.ru_stime, output.read())


def peak_kilobytes(command: Command, stdin: Path = Path(os.devnull)) -> int:
    """By way of GNU time: a child of this process would count Python's memory as its own."""
    with tempfile.NamedTemporaryFile("r") as report:
        timed(["/usr/bin/time", "--format=%M", f"--output={report.name}", *command], stdin)
        return int(report.read())


def print_table(header: Sequence[str], rows: Sequence[Sequence[str]]) -> None:
    """In Markdown, with the first column to the left and the others to the right."""
    widths = [max(map(len, column)) for column in zip(header, *rows)]
    rule = ["-" * widths[0], *("-" * (width - 1) + ":" for width in widths[1:])]
    for row in (header, rule, *rows):
        cells = [row[0].ljust(widths[0]), *map(str.rjust, row[1:], widths[1:])]
        print(f"| {' | '.join(cells)} |")
