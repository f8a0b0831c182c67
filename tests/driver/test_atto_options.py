"""The command line's options, on Atto programs."""

from scratch import AOT, ROOT, VM, ScratchTest, line_of

CORPUS = ROOT / "tests/corpus/atto"
COUNTDOWN = CORPUS / "countdown_loop/program.ato"


class AttoOptions(ScratchTest):
    def test_checks_are_silent_even_where_the_program_fails(self) -> None:
        for case in ("greet_lines", "invalid_jump"):
            for option in ("--check", "--cross-check"):
                self.assert_silent(AOT, CORPUS / case / "program.ato", option, stdin="Ada\n")

    def test_a_damaged_file_is_refused_by_both_tools(self) -> None:
        (self.folder / "cut.ato").write_bytes(COUNTDOWN.read_bytes()[:20])
        for tool in (AOT, VM):
            self.assertIn("cut.ato: constant 0, byte 12: error: the file is truncated",
                          self.error_of("cut.ato", tool=tool))

    def test_the_trace_and_debug_lines_count_the_listing(self) -> None:
        listing = self.write("program.ato.txt", self.output_of(AOT, COUNTDOWN, "--emit=listing"))
        line = line_of(listing, "PRINT")
        self.assertIn(f"main at line {line}: PRINT  | 5.000000\n",
                      self.execute(VM, COUNTDOWN, "--trace").stderr)
        program = self.compile(COUNTDOWN, "-g", "-O0")
        self.assertRegex(self.output_of("readelf", "--debug-dump=decodedline", program),
                         rf"program\.ato\.txt +{line} ")

    def test_other_languages_do_not_link_its_runtime(self) -> None:
        self.assertIn(b"atto_print", self.compile(COUNTDOWN).read_bytes())
        for other in ("hello/main.atlas_asm", "svm_factorials/program.svm"):
            self.assertNotIn(b"atto_", self.compile(ROOT / "examples" / other).read_bytes())
