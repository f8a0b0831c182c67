"""The interpreter and an executable word a trap alike, details included."""

import tempfile
import unittest
from pathlib import Path

import trap_cases
from toolchain import Toolchain, execute


class TrapDetails(unittest.TestCase):
    def test_every_trap_has_the_same_line(self) -> None:
        tools = Toolchain.from_environment()
        folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        for case in trap_cases.generate(folder):
            executable = tools.compile([case.module], folder / "program")
            for run in case.runs:
                interpreted, compiled = (execute(command, folder, run.stdin).stderr.decode()
                                         for command in ([tools.vm, case.module], [executable]))
                with self.subTest(f"{case.name}: {run.label}"):
                    self.assertTrue(compiled.startswith("trap: "), compiled)
                    self.assertEqual(interpreted, compiled)
