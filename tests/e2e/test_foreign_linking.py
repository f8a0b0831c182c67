"""The forms in which foreign code reaches the two tools. The calls are tried in tests/cases."""

from scratch_test import ScratchTest
from toolchain import compile_c, execute_silently

TRIPLE_C = """
#include <stdlib.h>
long triple(long number) { return strtol("3", NULL, 10) * number; }
"""


class ForeignLinking(ScratchTest):
    def setUp(self) -> None:
        super().setUp()
        self.source = self.folder / "triple.c"
        self.source.write_text(TRIPLE_C)
        listing = self.main_listing("push int64 : 14", "extern triple", "extern println")
        self.module = self.tools.compile(
            [listing, "--extern", "triple(int64) -> int64", "--emit=abc"], self.folder / "main.abc")

    def build(self, name: str) -> str:
        return compile_c(self.source, self.folder / name).name

    def assert_links(self, *arguments: str) -> None:
        executable = self.tools.compile([self.module, *arguments], self.folder / "main")
        self.assert_prints([executable], b"42\n")

    def assert_loads(self, *arguments: str) -> None:
        self.assert_prints([self.tools.vm, self.module, *arguments], b"42\n")

    def test_object(self) -> None:
        self.assert_links(self.build("triple.o"))

    def test_archive(self) -> None:
        execute_silently(["ar", "rcs", "libtriple.a", self.build("triple.o")], self.folder)
        self.assert_links("libtriple.a")
        self.assert_links("-L", ".", "-ltriple")

    def test_shared_library(self) -> None:
        for arguments in ([self.build("libtriple.so")], ["-L", ".", "-l", "triple"]):
            self.assert_links(*arguments)
            self.assert_loads(*arguments)

    def test_library_that_is_a_linker_script(self) -> None:
        self.module = self.main_listing("push 1764", "push 0.5", "extern pow", "extern println")
        arguments = ["--extern", "pow(float64, float64) -> float64", "-l", "m"]
        self.assert_links(*arguments)
        self.assert_loads(*arguments)

    def test_missing_definition(self) -> None:
        self.assert_fails(self.execute(self.tools.vm, self.module), 1, "'triple'")
        self.assert_fails(self.execute(self.tools.aot, self.module, "-o", "main"), 1, "triple")
        self.assertFalse((self.folder / "main").exists())

    def test_what_the_interpreter_cannot_load(self) -> None:
        self.assert_fails(self.execute(self.tools.vm, self.module, self.build("triple.o")), 1,
                          "cannot load a shared library: ./triple.o")
        self.assert_fails(self.execute(self.tools.vm, self.module, "-l", "no_such"), 1, "-lno_such")
