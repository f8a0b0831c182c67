"""The base of the tests that drive the tools step by step."""

import tempfile
import unittest
from pathlib import Path

from case import Outcome, Run
from listing import Listing
from toolchain import Command, Toolchain, execute


class ScratchTest(unittest.TestCase):
    tools = Toolchain.from_environment()

    def setUp(self) -> None:
        scratch = tempfile.TemporaryDirectory(prefix="atlas-e2e-")
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)

    def main_listing(self, *code: str) -> Path:
        listing = Listing()
        listing.emit("main:", *code)
        return listing.write(self.folder, "main")

    def execute(self, *command: str | Path) -> Outcome:
        return execute(command, self.folder)

    def assert_prints(self, command: Command, stdout: bytes) -> None:
        self.assertEqual(Run(stdout=stdout).faults(self.execute(*command)), [])

    def assert_fails(self, outcome: Outcome, status: int, message: str) -> None:
        self.assertIn(message, outcome.stderr.decode())
        self.assertEqual(outcome.returncode, status)
