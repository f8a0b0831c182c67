"""The interpreter and an executable word a trap alike, details included."""

import trap_cases
from scratch_test import ScratchTest
from toolchain import execute


class TrapDetails(ScratchTest):
    def test_every_trap_has_the_same_line(self) -> None:
        for case in trap_cases.generate(self.folder):
            executable = self.tools.compile([case.module], self.folder / "program")
            for run in case.runs:
                interpreted, compiled = (execute(command, self.folder, run.stdin).stderr.decode()
                                         for command in ([self.tools.vm, case.module],
                                                         [executable]))
                with self.subTest(f"{case.name}: {run.label}"):
                    self.assertTrue(compiled.startswith("trap: "), compiled)
                    self.assertEqual(interpreted, compiled)
