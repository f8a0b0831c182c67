"""A test case that works in its own empty folder, and may leave no temporary file behind."""

import os
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path
from typing import Any, Callable, TypeVar

ROOT = Path(__file__).resolve().parents[2]
BIN = Path(os.environ.get("ATLAS_BIN", ROOT / "build" / "bin")).resolve()
AOT = BIN / "atlas-aot"
VM = BIN / "atlas-vm"
CORPUS = ROOT / "tests" / "corpus" / "atlas77-0.7.3"
PROGRAMS = Path(__file__).resolve().parent / "programs"
FIB = PROGRAMS / "fib.atlas_asm"
QUOTIENT = PROGRAMS / "quotient.atlas_asm"
TRAP_STATUS = 70

Word = str | Path  # Of a command.
Test = TypeVar("Test", bound=Callable[..., object])


def needs(*tools: str) -> Callable[[Test], Test]:
    missing = [tool for tool in tools if not shutil.which(tool)]
    return unittest.skipIf(missing, f"not installed: {', '.join(missing)}")


def line_of(listing: Path, text: str) -> int:
    return next(n for n, line in enumerate(listing.read_text().splitlines(), 1) if text in line)


class ScratchTest(unittest.TestCase):
    def setUp(self) -> None:
        base = Path(self.enterContext(tempfile.TemporaryDirectory())).resolve()
        self.folder = base / "work"
        self.tools = base / "tools"
        self.temporaries = base / "tmp"
        for folder in (self.folder, self.tools, self.temporaries):
            folder.mkdir()
        self.environment = {**os.environ, "TMPDIR": str(self.temporaries), "LC_ALL": "C"}

    def tearDown(self) -> None:
        self.assertEqual(os.listdir(self.temporaries), [])
        self.assertEqual(list(self.folder.rglob(".atlas-*")), [])

    def execute(self, *command: Word, stdin: str = "", status: int = 0,
                **options: Any) -> subprocess.CompletedProcess[str]:
        """The command must exit with this status. Other options go to subprocess.run."""
        options = {"cwd": self.folder, "env": self.environment, "stdout": subprocess.PIPE,
                   "stderr": subprocess.PIPE, **options}
        result = subprocess.run(command, input=stdin, timeout=120, encoding="utf-8",
                                errors="surrogateescape", **options)
        self.assertEqual(result.returncode, status, f"{command}\n{result.stdout}{result.stderr}")
        return result

    def output_of(self, *command: Word, **options: Any) -> str:
        return self.execute(*command, **options).stdout

    def assert_silent(self, *command: Word, **options: Any) -> None:
        result = self.execute(*command, **options)
        self.assertEqual(result.stdout + result.stderr, "")

    def compile(self, *arguments: Word, output: str = "program", tool: Word = AOT,
                **options: Any) -> Path:
        self.assert_silent(tool, *arguments, "-o", self.folder / output, **options)
        return self.folder / output

    def error_of(self, *arguments: Word, status: int = 1, tool: Word = AOT, **options: Any) -> str:
        return self.execute(tool, *arguments, status=status, **options).stderr

    def assert_is_fib(self, executable: Word) -> None:
        self.assertEqual(self.output_of(executable, stdin="20\n"), "6765\n")

    def write(self, name: str, text: str) -> Path:
        (self.folder / name).write_text(text)
        return self.folder / name

    def listing(self, constants: list[str], *code: str) -> Path:
        """A listing whose only function is main."""
        pool = [f"{index} = {constant}" for index, constant in enumerate(constants)]
        return self.write("main.atlas_asm",
                          "\n".join(["section .data", *pool, "section .text", "main:", *code]))

    def script(self, name: str, body: str) -> Path:
        path = self.tools / name
        path.write_text(f"#!/bin/sh\n{body}\n")
        path.chmod(0o755)
        return path
