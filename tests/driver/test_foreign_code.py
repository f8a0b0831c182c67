"""The forms in which foreign code reaches the two tools. The calls are tried in tests/cases."""

import os
import shutil

from scratch import AOT, ROOT, VM, ScratchTest, Word, needs

EXAMPLE = ROOT / "examples" / "cmake_project"
LISTING = EXAMPLE / "bit_counts.atlas_asm"


@needs("cc", "ar")
class ForeignCode(ScratchTest):
    def setUp(self) -> None:
        super().setUp()
        self.execute("cc", "-c", "-fPIC", EXAMPLE / "foreign.c", "-o", "bits.o")

    def assert_links(self, *arguments: Word) -> None:
        self.assertEqual(self.output_of(self.compile(*arguments), cwd="/"), "6\n")
        self.execute(AOT, *arguments, "--cross-check")

    def assert_links_and_loads(self, *arguments: Word) -> None:
        self.assert_links(*arguments)
        self.assertEqual(self.output_of(VM, *arguments), "6\n")

    def test_object_with_a_name_like_a_response_file(self) -> None:
        shutil.copy(self.folder / "bits.o", self.folder / "@bits.o")
        self.assert_links(LISTING, "@bits.o")

    def test_archive(self) -> None:
        self.execute("ar", "rcs", "libbits.a", "bits.o")
        self.assert_links(LISTING, "libbits.a")
        self.assertEqual(self.output_of(self.compile(LISTING, "-L", ".", "-lbits")), "6\n")

    def test_shared_library(self) -> None:
        for options in (["-shared"], ["-shared", "-Wl,-soname,libbits.so"]):
            self.execute("cc", *options, "bits.o", "-o", "libbits.so")
            self.assert_links_and_loads(LISTING, "libbits.so")
            self.assert_links_and_loads(LISTING, "-L.", "-l", "bits")

    def test_library_that_is_a_linker_script(self) -> None:
        listing = self.listing(["36", "0.5", '"pow"', '"println"'], "LOAD_CONST &0",
                               "LOAD_CONST &1", "EXTERN_CALL &2", "EXTERN_CALL &3")
        module = self.compile(listing, "--extern", "pow(float64, float64) -> float64", "--emit=abc",
                              output="main.abc")
        self.assert_links_and_loads(module, "-l", "m")

    @needs("ld.lld", "ld.mold")
    def test_other_linkers(self) -> None:
        for linker, mark in (("lld", "LLD"), ("mold", "mold")):
            program = self.compile(LISTING, "bits.o", f"--linker={linker}")
            self.assertIn(mark, self.output_of("readelf", "-p.comment", program))
            self.assertEqual(self.output_of(program), "6\n")

    def test_what_is_missing_is_named(self) -> None:
        self.assertIn("count_bits", self.error_of(LISTING))
        self.assertIn("'count_bits'", self.error_of(LISTING, tool=VM))
        self.assertIn("'absent.o'", self.error_of(LISTING, "absent.o"))
        self.assertIn("-lno_such", self.error_of(LISTING, "-l", "no_such", tool=VM))
        self.assertEqual(os.listdir(self.folder), ["bits.o"])

    def test_the_interpreter_says_why_a_library_does_not_load(self) -> None:
        self.write("needs.c", "int absent(void); int use(void) { return absent(); }")
        self.execute("cc", "-shared", "-fPIC", "needs.c", "-o", "libneeds.so")
        self.assertIn("undefined symbol: absent", self.error_of(LISTING, "-L.", "-lneeds", tool=VM))

    def test_the_output_is_never_foreign_code(self) -> None:
        self.assertIn("would overwrite", self.error_of(LISTING, "bits.o", "-o", "bits.o"))

    def test_the_interpreter_loads_no_object(self) -> None:
        self.assertIn("cannot load a shared library: ./bits.o",
                      self.error_of(LISTING, "bits.o", tool=VM))
