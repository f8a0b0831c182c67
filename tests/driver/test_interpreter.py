"""The command line of atlas-vm, and what it does when a write fails."""

import os

from scratch import TRAP_STATUS, VM, ScratchTest, line_of

CONSTANTS = ["int64 : 2", '"println"']
PRINT_ONCE = ["LOAD_CONST &0", "EXTERN_CALL &1"]
PRINT_FOR_EVER = ["again:", *PRINT_ONCE, "POP", "JMP again"]


class Interpreter(ScratchTest):
    def assert_cannot_write(self, descriptor: int, code: list[str]) -> None:
        self.addCleanup(os.close, descriptor)
        self.assertIn("trap: i/o error", self.error_of(self.listing(CONSTANTS, *code), tool=VM,
                                                       stdout=descriptor, status=TRAP_STATUS))

    def test_help_and_version(self) -> None:
        self.assertIn("--trace", self.output_of(VM, "--help"))
        self.assertIn("atlas-vm ", self.output_of(VM, "--version"))

    def test_bad_usage(self) -> None:
        self.assertIn("no input file", self.error_of(tool=VM, status=2))
        self.assertIn("--fast", self.error_of("main", "--fast", tool=VM, status=2))

    def test_bad_input(self) -> None:
        self.assertIn("absent.abc", self.error_of("absent.abc", tool=VM))
        listing = self.listing([], "INT_ADD")
        self.assertIn(f"main.atlas_asm:{line_of(listing, 'INT_ADD')}:",
                      self.error_of(listing, tool=VM))

    def test_trace_has_a_line_for_each_instruction(self) -> None:
        listing = self.listing(CONSTANTS, "LOAD_CONST &0", "DUP", "INT_MUL", "EXTERN_CALL &1",
                               "HALT")
        result = self.execute(VM, listing, "--trace")
        lines = result.stderr.splitlines()
        self.assertEqual((result.stdout, len(lines)), ("4\n", 5))
        self.assertEqual(lines[2], f"main at line {line_of(listing, 'INT_MUL')}: INT_MUL  | 2  | 2")

    def test_trace_that_cannot_be_written_ends_the_run(self) -> None:
        with open("/dev/full", "wb") as full:
            self.execute(VM, self.listing([], "again:", "JMP again"), "--trace", stderr=full,
                         status=1)

    def test_full_disk(self) -> None:
        for code in (PRINT_ONCE, PRINT_FOR_EVER):
            self.assert_cannot_write(os.open("/dev/full", os.O_WRONLY), code)

    def test_closed_pipe(self) -> None:
        reader, writer = os.pipe()
        os.close(reader)
        self.assert_cannot_write(writer, PRINT_FOR_EVER)
