"""The main job: a listing goes to .abc, and that to a small executable that needs nothing."""

import shutil
import subprocess

from scratch import ROOT, ScratchTest

MAX_SIZE = 32 * 1024


class Example(ScratchTest):
    case = ROOT / "examples" / "fibonacci"

    def setUp(self) -> None:
        super().setUp()
        module = self.compile(self.case / "main.atlas_asm", "--emit=abc", output="main.abc")
        (self.folder / "root").mkdir()
        self.program = self.compile(module, output="root/program")
        self.expected = (self.case / "expected.stdout").read_text()

    def chroot_command(self) -> list[str]:
        chroot = shutil.which("chroot") or "/usr/sbin/chroot"
        for command in ([chroot], ["unshare", "--map-root-user", chroot]):
            if shutil.which(command[0]) and subprocess.run([*command, "/", "true"],
                                                           capture_output=True).returncode == 0:
                return command
        self.skipTest("this user may not call chroot")

    def test_is_small_static_and_without_writable_code(self) -> None:
        segments = self.output_of("readelf", "-lW", self.program)
        self.assertLessEqual(self.program.stat().st_size, MAX_SIZE)
        self.assertNotRegex(segments, "INTERP|DYNAMIC|RWE")
        self.assertRegex(segments, r"GNU_STACK.* RW ")

    def test_runs_in_an_empty_chroot(self) -> None:
        self.assertEqual(self.output_of(*self.chroot_command(), "root", "/program"), self.expected)


class StyleOfTheAtlas77Document(Example):
    case = ROOT / "tests" / "cases" / "style_of_the_atlas77_document"
