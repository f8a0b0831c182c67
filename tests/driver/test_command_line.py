"""What each option of atlas-aot does."""

import os
import shutil

from scratch import AOT, BIN, CORPUS, FIB, QUOTIENT, TRAP_STATUS, ScratchTest, line_of, needs


class Outputs(ScratchTest):
    def test_default_names(self) -> None:
        for option in ("--emit=exe", "-c", "--emit=abc"):
            self.assertEqual(self.output_of(AOT, FIB, option), "")
        self.assertCountEqual(os.listdir(self.folder), ["a.out", "fib.o", "fib.abc"])
        self.assert_is_fib("./a.out")

    def test_standard_streams(self) -> None:
        with open(self.folder / "piped", "wb") as piped:
            self.execute(AOT, "-", "-o", "-", stdin=FIB.read_text(), stdout=piped)
        self.assertEqual((self.folder / "piped").read_bytes(), self.compile(FIB).read_bytes())

    def test_no_binary_goes_to_a_terminal(self) -> None:
        controller, terminal = os.openpty()
        self.addCleanup(os.close, controller)
        self.addCleanup(os.close, terminal)
        self.assertIn("terminal", self.error_of(FIB, "-o", "-", stdout=terminal))

    def test_check_writes_nothing(self) -> None:
        self.assertEqual(self.output_of(AOT, FIB, "--check"), "")
        self.assertEqual(os.listdir(self.folder), [])
        broken = self.write("broken", FIB.read_text().replace("INT_ADD", "INT_ADDD"))
        self.assertIn(f"broken:{line_of(FIB, 'INT_ADD')}:", self.error_of(broken, "--check"))

    def test_bad_usage(self) -> None:
        self.assertIn("--help", self.error_of(FIB, "--no-such-option", status=2))

    def test_version(self) -> None:
        self.assertRegex(self.output_of(AOT, "--version"), r"^atlas-aot \d+\.\d+\.\d+\n$")

    def test_assembly_is_annotated_with_bytecode(self) -> None:
        self.assertRegex(self.output_of(AOT, QUOTIENT, "--emit=asm"),
                         rf"divide, line {line_of(QUOTIENT, 'INT_DIV')}: INT_DIV")

    @needs("dot")
    def test_graphviz_draws_the_control_flow(self) -> None:
        drawing = self.output_of("dot", "-Tsvg", stdin=self.output_of(AOT, FIB, "--emit=dot"))
        self.assertIn("fib", drawing)
        self.assertIn('class="edge"', drawing)

    def test_the_last_pass_prints_the_final_ir(self) -> None:
        result = self.execute(AOT, FIB, "--emit=ir", "--print-after=all")
        self.assertTrue(result.stderr.startswith("; after translate\n"))
        self.assertIn("fib", result.stdout)
        self.assertTrue(result.stderr.rstrip().endswith(result.stdout.rstrip()))

    def test_explain_names_tags_allocations_and_checks(self) -> None:
        source = FIB.with_name("costs.atlas_asm")
        self.assertEqual(self.output_of(AOT, source, "--explain").splitlines(), [
            f"costs.atlas_asm:{line_of(source, mark)}: in main: {text}" for mark, text in (
                ("NEW_ARRAY", "an allocation stays in a loop"),
                ("NEW_ARRAY", "each element of this array keeps a tag: it may be unit or bool"),
                ("EXTERN_CALL &0003", "an allocation stays in a loop"),
                ("INDEX_LOAD", "a bounds check stays in a loop"))])
        self.assertEqual(list(self.folder.iterdir()), [])
        self.assertIn("No value keeps a tag", self.output_of(AOT, FIB, "--explain", "-o", "fib"))
        self.assert_is_fib(self.folder / "fib")

    def test_time_passes(self) -> None:
        self.assertRegex(self.execute(AOT, FIB, "--time-passes").stderr,
                         r"(?s)load.*translate.*generate-code.*link.*total")

    def test_check_heap_sets_one_flag_for_the_runtime(self) -> None:
        plain = self.compile(FIB).read_bytes()
        checked = self.compile(FIB, "--check-heap").read_bytes()
        self.assertEqual([pair for pair in zip(plain, checked) if pair[0] != pair[1]], [(0, 1)])

    def test_run_passes_on_input_and_status(self) -> None:
        self.assertEqual(self.output_of(AOT, QUOTIENT, "--run", stdin="7\n"), "14\n")
        self.assertIn("division by zero",
                      self.error_of(QUOTIENT, "--run", stdin="0\n", status=TRAP_STATUS))
        self.assertEqual(os.listdir(self.folder), [])


class CrossCheck(ScratchTest):
    def compiler_whose_interpreter_is(self, body: str) -> str:
        (self.tools / "bin").mkdir(exist_ok=True)
        if not (self.tools / "lib").exists():
            (self.tools / "lib").symlink_to(BIN.parent / "lib")
        self.script("bin/atlas-vm", body)
        return str(shutil.copy(AOT, self.tools / "bin"))

    def test_agreement_is_silent(self) -> None:
        for stdin in ("7\n", "0\n"):
            self.assert_silent(AOT, QUOTIENT, "--cross-check", stdin=stdin)

    def test_each_kind_of_difference_is_reported(self) -> None:
        for interpreter, stdin, expected in [
            ("echo 15", "7\n", r'(?s)stdout, line 1.*"15\\n".*"14\\n"'),
            ("echo 14; exit 1", "7\n", "exit status"),
            ("echo 'trap: division by zero, in divide at line 1' >&2; exit 70", "0\n",
             rf"(?s)the trap.*at line 1\n.*at line {line_of(QUOTIENT, 'INT_DIV')}\n"),
        ]:
            compiler = self.compiler_whose_interpreter_is(interpreter)
            self.assertRegex(
                self.error_of(QUOTIENT, "--cross-check", stdin=stdin, tool=compiler), expected)

    def test_a_program_that_changes_files_works_on_copies(self) -> None:
        (self.folder / "notes").mkdir()
        note = self.write("notes/today", "kept")
        listing = ('section .data\n0 = "notes/today"\n1 = "remove_file"\nsection .text\n'
                   "main:\nLOAD_CONST &0\nEXTERN_CALL &1\nHALT\n")
        self.execute(AOT, "-", "--cross-check", stdin=listing)
        self.assertEqual(note.read_text(), "kept")
        self.execute(AOT, CORPUS / "files_round_trip", "--cross-check")

        idle = self.compiler_whose_interpreter_is("true")
        self.assertIn("file notes/today",
                      self.error_of("-", "--cross-check", stdin=listing, tool=idle))
