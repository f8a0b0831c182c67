"""The main job: a listing goes to .abc, and that to a small executable that needs nothing."""

import shutil
import struct
import unittest
from pathlib import Path

from case import read_case
from scratch_test import ScratchTest
from toolchain import ROOT

PUBLISHED = ROOT.parent / "shared" / "corpus" / "published" / "fib_listing"
MAX_SIZE = 32 * 1024
PT_DYNAMIC, PT_INTERP = 2, 3


def segment_types(executable: bytes) -> set[int]:
    (table,) = struct.unpack_from("<Q", executable, 0x20)
    entry_size, count = struct.unpack_from("<HH", executable, 0x36)
    return {struct.unpack_from("<I", executable, table + index * entry_size)[0]
            for index in range(count)}


class Example(ScratchTest):
    case_folder = ROOT / "examples" / "fibonacci"

    def setUp(self) -> None:
        super().setUp()
        case = read_case("fib", self.case_folder)
        self.expected = case.runs[0].stdout
        self.abc = self.tools.compile([case.module, "--emit=abc"], self.folder / "fib.abc")
        (self.folder / "root").mkdir()
        self.executable = self.tools.compile([self.abc], self.folder / "root" / "fib")

    def test_prints_its_result(self) -> None:
        self.assert_prints([self.executable], self.expected)

    def test_is_static_and_small(self) -> None:
        image = self.executable.read_bytes()
        self.assertFalse(segment_types(image) & {PT_DYNAMIC, PT_INTERP})
        self.assertLessEqual(len(image), MAX_SIZE)

    def test_runs_in_an_empty_chroot(self) -> None:
        self.assert_prints([*self.chroot_command(), self.executable.parent, "/fib"], self.expected)

    def chroot_command(self) -> list[str | Path]:
        chroot = shutil.which("chroot") or "/usr/sbin/chroot"
        for command in ([chroot], ["unshare", "--map-root-user", chroot]):
            if shutil.which(command[0]) and self.execute(*command, "/", "true").returncode == 0:
                return list(command)
        self.skipTest("this user may not call chroot")


@unittest.skipUnless(PUBLISHED.is_dir(), "the published listing is not beside the repository")
class PublishedListing(Example):
    case_folder = PUBLISHED
