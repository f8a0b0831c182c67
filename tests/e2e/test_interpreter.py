"""The command line of atlas-vm, and what it does when a write fails."""

import os
import subprocess

from case import TRAP_STATUS, Outcome
from scratch_test import ScratchTest

PRINT_ONCE = ['push str : "line"', "extern println"]
PRINT_FOR_EVER = ["again:", *PRINT_ONCE, "POP", "JMP again"]


class Interpreter(ScratchTest):
    def run_into(self, descriptor: int, code: list[str]) -> Outcome:
        self.addCleanup(os.close, descriptor)
        return subprocess.run([self.tools.vm, self.main_listing(*code)], stdout=descriptor,
                              stderr=subprocess.PIPE, timeout=60)

    def test_help_and_version(self) -> None:
        for option, text in (("--help", b"--trace"), ("--version", b"atlas-vm ")):
            outcome = self.execute(self.tools.vm, option)
            self.assertIn(text, outcome.stdout)
            self.assertEqual(outcome.returncode, 0)

    def test_bad_usage(self) -> None:
        self.assert_fails(self.execute(self.tools.vm), 2, "no input file")
        self.assert_fails(self.execute(self.tools.vm, "main", "--fast"), 2, "--fast")

    def test_bad_input(self) -> None:
        self.assert_fails(self.execute(self.tools.vm, "absent.abc"), 1, "absent.abc")
        self.assert_fails(self.execute(self.tools.vm, self.main_listing("INT_ADD")), 1,
                          "main.atlas_asm:6:")

    def test_trace_has_a_line_for_each_instruction(self) -> None:
        listing = self.main_listing("push int64 : 2", "DUP", "INT_MUL", "extern println", "HALT")
        outcome = self.execute(self.tools.vm, listing, "--trace")
        lines = outcome.stderr.decode().splitlines()
        self.assertEqual((outcome.stdout, len(lines)), (b"4\n", 5))
        self.assertEqual(lines[2], "main at line 10: INT_MUL  | 2  | 2")

    def test_trace_that_cannot_be_written_ends_the_run(self) -> None:
        listing = self.main_listing("again:", "JMP again")
        with open("/dev/full", "wb") as full:
            outcome = subprocess.run([self.tools.vm, listing, "--trace"], stderr=full, timeout=60)
        self.assertEqual(outcome.returncode, 1)

    def test_full_disk(self) -> None:
        for code in (PRINT_ONCE, PRINT_FOR_EVER):
            outcome = self.run_into(os.open("/dev/full", os.O_WRONLY), code)
            self.assert_fails(outcome, TRAP_STATUS, "trap: i/o error")

    def test_closed_pipe(self) -> None:
        reader, writer = os.pipe()
        os.close(reader)
        self.assert_fails(self.run_into(writer, PRINT_FOR_EVER), TRAP_STATUS, "trap: i/o error")
