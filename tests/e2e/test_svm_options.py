"""The command line's options, on SVM programs."""

from pathlib import Path

from case import TRAP_STATUS
from scratch_test import ScratchTest
from toolchain import ROOT, execute

DIVIDES = ROOT / "tests/corpus/svm/divide_by_zero/program.svm"
DIVIDES_BINARY = DIVIDES.with_suffix(".svm.bin")


class SvmTest(ScratchTest):
    def file(self, name: str, content: bytes) -> Path:
        (self.folder / name).write_bytes(content)
        return self.folder / name

    def test_traps_name_a_line_or_an_instruction(self) -> None:
        for module, place in ((DIVIDES, "line 6"), (DIVIDES_BINARY, "instruction 3")):
            for command in ([self.tools.vm, module], [self.tools.aot, module, "--run"]):
                self.assert_fails(self.execute(*command), TRAP_STATUS, f", in main at {place}\n")
            self.assert_prints([self.tools.aot, module, "--cross-check"], b"")
            self.assert_prints([self.tools.aot, module, "--check"], b"")

    def test_both_forms_are_told_by_content_on_stdin(self) -> None:
        for module in (DIVIDES, DIVIDES_BINARY):
            for command in ([self.tools.vm, "-"], [self.tools.aot, "-", "--run"]):
                outcome = execute([str(part) for part in command], self.folder, module.read_bytes())
                self.assertEqual(outcome.stdout, b"20\n30\n60\n")

    def test_a_damaged_binary_needs_its_name(self) -> None:
        cut = DIVIDES_BINARY.read_bytes()[:-1]
        self.assert_fails(self.execute(self.tools.aot, self.file("cut.svm.bin", cut)), 1,
                          "the file is truncated: JMP lacks at least 1 byte")
        self.assert_fails(self.execute(self.tools.aot, self.file("cut", cut)), 1,
                          "must be named *.svm.bin")

    def test_what_is_for_another_language_is_refused(self) -> None:
        atlas = self.main_listing("push ()", "RETURN")
        self.assert_fails(self.execute(self.tools.aot, DIVIDES, "--emit=abc"), 1,
                          "--emit=abc is not for SVM")
        self.assert_fails(self.execute(self.tools.aot, atlas, "--emit=svm-bin"), 1,
                          "--emit=svm-bin is not for Atlas77")
        self.assert_fails(self.execute(self.tools.aot, DIVIDES, "--extern=f() -> unit"), 1,
                          "--extern is for Atlas77")

    def test_trace_shows_the_stack_and_registers(self) -> None:
        self.assert_fails(self.execute(self.tools.vm, DIVIDES, "--trace"), TRAP_STATUS,
                          "main at line 6: DIV u8  | sp 2: 3C 03  | %addr 0 %a 3 %b 0 %c 0\n")

    def test_debug_lines_point_into_the_text(self) -> None:
        program = self.tools.compile([DIVIDES, "-g", "-O0"], self.folder / "program")
        lines = self.execute("readelf", "--debug-dump=decodedline", program).stdout.decode()
        self.assertRegex(lines, r"program\.svm +6 ")

    def test_each_language_links_only_its_own_runtime(self) -> None:
        svm = self.tools.compile([DIVIDES], self.folder / "svm")
        atlas = self.tools.compile([ROOT / "examples/hello/main.atlas_asm"], self.folder / "atlas")
        self.assertIn(b"svm_trap", svm.read_bytes())
        self.assertNotIn(b"atlas_allocate", svm.read_bytes())
        self.assertNotIn(b"svm_", atlas.read_bytes())
