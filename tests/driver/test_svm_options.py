"""The command line's options, on SVM programs."""

from pathlib import Path

from scratch import AOT, FIB, ROOT, TRAP_STATUS, VM, ScratchTest

DIVIDES = ROOT / "tests/corpus/svm/divide_by_zero/program.svm"
DIVIDES_BINARY = DIVIDES.with_suffix(".svm.bin")
RUNNERS: dict[Path, list[str]] = {VM: [], AOT: ["--run"]}


class SvmOptions(ScratchTest):
    def test_traps_name_a_line_or_an_instruction(self) -> None:
        for module, place in ((DIVIDES, "line 6"), (DIVIDES_BINARY, "instruction 3")):
            for tool, options in RUNNERS.items():
                self.assertIn(f", in main at {place}\n",
                              self.error_of(module, *options, tool=tool, status=TRAP_STATUS))
            for option in ("--cross-check", "--check"):
                self.assert_silent(AOT, module, option)

    def test_both_forms_are_told_by_content_on_stdin(self) -> None:
        for module in (DIVIDES, DIVIDES_BINARY):
            content = module.read_bytes().decode(errors="surrogateescape")
            for tool, options in RUNNERS.items():
                printed = self.output_of(tool, "-", *options, stdin=content, status=TRAP_STATUS)
                self.assertEqual(printed, "20\n30\n60\n")

    def test_a_damaged_binary_needs_its_name(self) -> None:
        for name, message in (("cut.svm.bin", "the file is truncated: JMP lacks at least 1 byte"),
                              ("cut", "must be named *.svm.bin")):
            (self.folder / name).write_bytes(DIVIDES_BINARY.read_bytes()[:-1])
            self.assertIn(message, self.error_of(name))

    def test_what_is_for_another_language_is_refused(self) -> None:
        self.assertIn("--emit=abc is not for SVM", self.error_of(DIVIDES, "--emit=abc"))
        self.assertIn("--emit=svm-bin is not for Atlas77", self.error_of(FIB, "--emit=svm-bin"))
        self.assertIn("--extern is for Atlas77", self.error_of(DIVIDES, "--extern=f() -> unit"))

    def test_trace_shows_the_stack_and_registers(self) -> None:
        self.assertIn("main at line 6: DIV u8  | sp 2: 3C 03  | %addr 0 %a 3 %b 0 %c 0\n",
                      self.error_of(DIVIDES, "--trace", tool=VM, status=TRAP_STATUS))

    def test_debug_lines_point_into_the_text(self) -> None:
        program = self.compile(DIVIDES, "-g", "-O0")
        self.assertRegex(self.output_of("readelf", "--debug-dump=decodedline", program),
                         r"program\.svm +6 ")

    def test_each_language_links_only_its_own_runtime(self) -> None:
        svm, atlas = (self.compile(module).read_bytes() for module in (DIVIDES, FIB))
        self.assertIn(b"svm_trap", svm)
        self.assertNotIn(b"svm_", atlas)
        self.assertIn(b"atlas_grow_heap", atlas)
        self.assertNotIn(b"atlas_grow_heap", svm)
