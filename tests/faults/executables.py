"""Compiles the listings in programs/, once each, and runs them under limits."""

import functools
import os
import resource
import subprocess
import tempfile
import unittest
from pathlib import Path
from typing import Any, Callable

ROOT = Path(__file__).resolve().parents[2]
BIN = Path(os.environ.get("ATLAS_BIN", ROOT / "build" / "bin")).resolve()
PROGRAMS = Path(__file__).parent / "programs"
MIB = 1 << 20
TIMEOUT = 60
TRAP_STATUS = 70

_folder = tempfile.TemporaryDirectory()
SCRATCH = Path(_folder.name)

Result = subprocess.CompletedProcess[bytes]


def compile_listing(listing: Path, *options: str) -> Path:
    output = Path(tempfile.mkdtemp(dir=SCRATCH)) / listing.stem
    subprocess.run([BIN / "atlas-aot", listing, *options, "-o", output], check=True)
    return output


@functools.cache
def executable(name: str, *options: str) -> Path:
    return compile_listing(PROGRAMS / f"{name}.atlas_asm", *options)


def limit(which: int, size: int) -> Callable[[], None]:
    return lambda: resource.setrlimit(which, (size, size))


def run(program: Path, text: str | bytes | None, **options: Any) -> Result:
    stdin = text.encode() if isinstance(text, str) else text
    options.setdefault("stdout", subprocess.PIPE)
    return subprocess.run([program], input=stdin, stderr=subprocess.PIPE, timeout=TIMEOUT,
                          **options)


class ExecutableTest(unittest.TestCase):
    def assert_prints(self, result: Result, stdout: str) -> None:
        self.assertEqual((result.returncode, result.stderr, result.stdout.decode()),
                         (0, b"", stdout))

    def assert_traps(self, result: Result, pattern: str) -> None:
        """The whole of stderr is one line, which starts with `trap: ` and the pattern."""
        self.assertRegex(result.stderr.decode(), rf"\Atrap: {pattern}.*\n\Z")
        self.assertEqual(result.returncode, TRAP_STATUS)
