"""A test case that works in its own empty folder, and may leave no temporary file behind."""

import os
import re
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BIN = Path(os.environ.get("ATLAS_BIN", ROOT / "build" / "bin")).resolve()
AOT = BIN / "atlas-aot"
CORPUS = ROOT / "tests" / "corpus" / "atlas77-0.7.3"
PROGRAMS = Path(__file__).resolve().parent / "programs"
FIB = PROGRAMS / "fib.atlas_asm"
QUOTIENT = PROGRAMS / "quotient.atlas_asm"


def needs(*tools):
    missing = [tool for tool in tools if not shutil.which(tool)]
    return unittest.skipIf(missing, f"not installed: {', '.join(missing)}")


def line_of(listing, text):
    return next(n for n, line in enumerate(listing.read_text().splitlines(), 1) if text in line)


def options_in_help(program):
    text = subprocess.run([program, "--help"], check=True, capture_output=True, text=True).stdout
    return set(re.findall(r"(?:^  |\[ )(--?[a-zA-Z][-a-z]*)", text, re.MULTILINE))


class ScratchTest(unittest.TestCase):
    def setUp(self):
        base = Path(self.enterContext(tempfile.TemporaryDirectory())).resolve()
        self.folder = base / "work"
        self.tools = base / "tools"
        self.temporaries = base / "tmp"
        for folder in (self.folder, self.tools, self.temporaries):
            folder.mkdir()
        self.environment = {**os.environ, "TMPDIR": str(self.temporaries), "LC_ALL": "C"}

    def tearDown(self):
        self.assertEqual(os.listdir(self.temporaries), [])
        self.assertEqual(list(self.folder.rglob(".atlas-*")), [])

    def execute(self, *command, stdin="", status=0, **options):
        options = {"cwd": self.folder, "env": self.environment, "stdout": subprocess.PIPE,
                   **options}
        result = subprocess.run(command, input=stdin, stderr=subprocess.PIPE, timeout=120,
                                encoding="utf-8", errors="surrogateescape", **options)
        self.assertEqual(result.returncode, status, f"{command}\n{result.stdout}{result.stderr}")
        return result

    def output_of(self, *command, **options):
        return self.execute(*command, **options).stdout

    def compile(self, *arguments, output="program", compiler=AOT, **options):
        result = self.execute(compiler, *arguments, "-o", self.folder / output, **options)
        self.assertEqual(result.stdout + result.stderr, "")
        return self.folder / output

    def error_of(self, *arguments, status=1, compiler=AOT, **options):
        return self.execute(compiler, *arguments, status=status, **options).stderr

    def assert_is_fib(self, executable):
        self.assertEqual(self.output_of(executable, stdin="20\n"), "6765\n")

    def write(self, name, text):
        (self.folder / name).write_text(text)
        return self.folder / name

    def script(self, path, body):
        path = self.tools / path
        path.write_text(f"#!/bin/sh\n{body}\n")
        path.chmod(0o755)
        return path
