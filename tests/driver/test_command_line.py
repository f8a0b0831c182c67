"""What each option of atlas-aot does."""

import os
import shutil

from scratch import AOT, BIN, CORPUS, FIB, QUOTIENT, ROOT, ScratchTest, line_of, needs


class Outputs(ScratchTest):
    def test_default_names(self):
        for options in ([], ["-c"], ["--emit=abc"]):
            self.assertEqual(self.output_of(AOT, FIB, *options), "")
        self.assertCountEqual(os.listdir(self.folder), ["a.out", "fib.o", "fib.abc"])
        self.assert_is_fib("./a.out")

    def test_standard_streams(self):
        with open(self.folder / "piped", "wb") as piped:
            self.execute(AOT, "-", "-o", "-", stdin=FIB.read_text(), stdout=piped)
        self.assertEqual((self.folder / "piped").read_bytes(), self.compile(FIB).read_bytes())

    def test_no_binary_goes_to_a_terminal(self):
        controller, terminal = os.openpty()
        self.addCleanup(os.close, controller)
        self.addCleanup(os.close, terminal)
        self.assertIn("terminal", self.error_of(FIB, "-o", "-", stdout=terminal))

    def test_check_writes_nothing(self):
        self.assertEqual(self.output_of(AOT, FIB, "--check"), "")
        self.assertEqual(os.listdir(self.folder), [])
        broken = self.write("broken", FIB.read_text().replace("INT_ADD", "INT_ADDD"))
        self.assertIn(f"broken:{line_of(FIB, 'INT_ADD')}:", self.error_of(broken, "--check"))

    def test_bad_usage(self):
        self.assertIn("--help", self.error_of(FIB, "--no-such-option", status=2))

    def test_version(self):
        self.assertRegex(self.output_of(AOT, "--version"), r"^atlas-aot \d+\.\d+\.\d+\n$")

    def test_assembly_is_annotated_with_bytecode(self):
        self.assertRegex(self.output_of(AOT, QUOTIENT, "--emit=asm"),
                         rf"divide, line {line_of(QUOTIENT, 'INT_DIV')}: INT_DIV")

    @needs("dot")
    def test_graphviz_draws_the_control_flow(self):
        drawing = self.output_of("dot", "-Tsvg", stdin=self.output_of(AOT, FIB, "--emit=dot"))
        self.assertIn("fib", drawing)
        self.assertIn('class="edge"', drawing)

    def test_the_last_pass_prints_the_final_ir(self):
        result = self.execute(AOT, FIB, "--emit=ir", "--print-after=all")
        self.assertTrue(result.stderr.startswith("; after translate\n"))
        self.assertIn("fib", result.stdout)
        self.assertTrue(result.stderr.rstrip().endswith(result.stdout.rstrip()))

    def test_explain_names_tags_allocations_and_checks(self):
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

    def test_time_passes(self):
        self.assertRegex(self.execute(AOT, FIB, "--time-passes").stderr,
                         r"(?s)load.*translate.*generate-code.*link.*total")

    def test_check_heap_sets_one_flag_for_the_runtime(self):
        plain, checked = (self.compile(FIB, *options).read_bytes()
                          for options in ([], ["--check-heap"]))
        self.assertEqual([pair for pair in zip(plain, checked) if pair[0] != pair[1]], [(0, 1)])

    def test_run_passes_on_input_and_status(self):
        self.assertEqual(self.output_of(AOT, QUOTIENT, "--run", stdin="7\n"), "14\n")
        self.assertIn("division by zero", self.error_of(QUOTIENT, "--run", stdin="0\n", status=70))
        self.assertEqual(os.listdir(self.folder), [])


class CrossCheck(ScratchTest):
    def compiler_whose_interpreter_is(self, body):
        (self.tools / "bin").mkdir(exist_ok=True)
        if not (self.tools / "lib").exists():
            (self.tools / "lib").symlink_to(BIN.parent / "lib")
        self.script("bin/atlas-vm", body)
        return shutil.copy(AOT, self.tools / "bin")

    def test_agreement_is_silent(self):
        for stdin in ("7\n", "0\n"):
            result = self.execute(AOT, QUOTIENT, "--cross-check", stdin=stdin)
            self.assertEqual(result.stdout + result.stderr, "")

    def test_each_kind_of_difference_is_reported(self):
        for interpreter, stdin, expected in [
            ("echo 15", "7\n", r'(?s)stdout, line 1.*"15\\n".*"14\\n"'),
            ("echo 14; exit 1", "7\n", "exit status"),
            ("echo 'trap: division by zero, in divide at line 1' >&2; exit 70", "0\n",
             rf"(?s)the trap.*at line 1\n.*at line {line_of(QUOTIENT, 'INT_DIV')}\n"),
        ]:
            compiler = self.compiler_whose_interpreter_is(interpreter)
            self.assertRegex(
                self.error_of(QUOTIENT, "--cross-check", stdin=stdin, compiler=compiler), expected)

    def test_a_program_that_changes_files_works_on_copies(self):
        (self.folder / "notes").mkdir()
        note = self.write("notes/today", "kept")
        listing = ('section .data\n0 = "notes/today"\n1 = "remove_file"\nsection .text\n'
                   "main:\nLOAD_CONST &0\nEXTERN_CALL &1\nHALT\n")
        self.execute(AOT, "-", "--cross-check", stdin=listing)
        self.assertEqual(note.read_text(), "kept")
        self.execute(AOT, CORPUS / "files_round_trip", "--cross-check")

        idle = self.compiler_whose_interpreter_is("true")
        self.assertIn("file notes/today",
                      self.error_of("-", "--cross-check", stdin=listing, compiler=idle))


@needs("cc", "ar")
class ForeignCode(ScratchTest):
    EXAMPLE = ROOT / "examples" / "cmake_project"
    LISTING = EXAMPLE / "bit_counts.atlas_asm"

    def setUp(self):
        super().setUp()
        self.execute("cc", "-c", "-fPIC", self.EXAMPLE / "foreign.c", "-o", "bits.o")

    def assert_links(self, *arguments):
        self.assertEqual(self.output_of(self.compile(self.LISTING, *arguments), cwd="/"), "6\n")
        self.execute(AOT, self.LISTING, *arguments, "--cross-check")

    def test_object_with_a_name_like_a_response_file(self):
        shutil.copy(self.folder / "bits.o", self.folder / "@bits.o")
        self.assert_links("@bits.o")

    def test_archive(self):
        self.execute("ar", "rcs", "libbits.a", "bits.o")
        self.assert_links("libbits.a")

    def test_shared_library(self):
        self.execute("cc", "-shared", "-Wl,-soname,libbits.so", "bits.o", "-o", "libbits.so")
        self.assert_links("libbits.so")
        self.assert_links("-L.", "-lbits")

    @needs("ld.lld", "ld.mold")
    def test_other_linkers(self):
        for linker, mark in (("lld", "LLD"), ("mold", "mold")):
            program = self.compile(self.LISTING, "bits.o", f"--linker={linker}")
            self.assertIn(mark, self.output_of("readelf", "-p.comment", program))
            self.assertEqual(self.output_of(program), "6\n")

    def test_what_is_missing_is_named(self):
        self.assertIn("count_bits", self.error_of(self.LISTING))
        self.assertIn("'absent.o'", self.error_of(self.LISTING, "absent.o"))
        self.assertIn("would overwrite", self.error_of(self.LISTING, "bits.o", "-o", "bits.o"))
