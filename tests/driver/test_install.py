"""The installed tree and the Debian package, used from outside the checkout."""

import re
from pathlib import Path

from scratch import AOT, BIN, FIB, ROOT, ScratchTest, needs

BUILD = BIN.parent


class InstalledTree(ScratchTest):
    def install_and_move(self) -> Path:
        self.execute("cmake", "--install", BUILD, "--prefix", self.tools / "first")
        return (self.tools / "first").rename(self.tools / "moved here")

    def assert_stands_alone(self, prefix: Path) -> None:
        (self.folder / "link").symlink_to(prefix / "bin" / "atlas-aot")
        shown = self.execute("./link", FIB, "-v", "--cross-check", "-o", "fib", stdin="9\n").stderr
        self.assertIn(str(prefix / "lib" / "atlas-aot"), shown)
        self.assertNotIn(str(BUILD), shown)
        self.assert_is_fib("./fib")

    def test_a_moved_tree_works(self) -> None:
        prefix = self.install_and_move()
        self.assert_stands_alone(prefix)
        manual = (ROOT / "docs" / "toolchain.md").read_text()
        for notice in ["copyright", *re.findall(r"`(notices/.*?)`", manual)]:
            self.assertTrue((prefix / "share" / "doc" / "atlas-aot" / notice).is_file(), notice)

    def test_a_cmake_project_uses_a_moved_tree(self) -> None:
        prefix = self.install_and_move()
        example = prefix / "share" / "doc" / "atlas-aot" / "examples" / "cmake_project"
        self.execute("cmake", "-S", example, "-B", "build", f"-DCMAKE_PREFIX_PATH={prefix}",
                     "-DCMAKE_BUILD_TYPE=Debug")
        self.execute("cmake", "--build", "build")
        self.assertEqual(self.output_of("build/bit_counts"), "6\n")
        self.assertIn(".debug_line", self.output_of("readelf", "-S", "build/bit_counts"))
        self.execute("ctest", "--test-dir", "build", "--no-tests=error")

        source = example / "foreign.c"
        source.write_text(source.read_text().replace("return ", "return -"))
        self.execute("cmake", "--build", "build")
        self.assertEqual(self.output_of("build/bit_counts"), "-6\n")

    @needs("dpkg-deb", "dpkg-shlibdeps", "file")
    def test_the_debian_package(self) -> None:
        self.execute("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", self.tools)
        [package] = self.tools.glob("*.deb")
        depends = self.output_of("dpkg-deb", "--field", package, "Depends")
        for name in ("binutils", "libc6", "libffi8"):
            self.assertIn(name, depends)
        self.execute("dpkg-deb", "--extract", package, self.tools / "root")
        self.assert_stands_alone(self.tools / "root" / "usr")


class Manuals(ScratchTest):
    def assert_names_every_option(self, text: str | list[str], program: Path) -> None:
        options = re.findall(r"(?m)(?:^  |\[ )(--?[a-zA-Z][-a-z]*)",
                             self.output_of(program, "--help"))
        self.assertIn("--help", options)
        self.assertEqual([option for option in options if option not in text], [])

    @needs("groff")
    def test_man_pages(self) -> None:
        for name in ("atlas-aot", "atlas-vm"):
            page = self.execute("groff", "-man", "-ww", "-Tascii", "-P-cbou",
                                ROOT / "packaging" / f"{name}.1")
            self.assertEqual(page.stderr, "")
            self.assert_names_every_option(page.stdout, BIN / name)

    def test_the_reference(self) -> None:
        for name in ("atlas-aot", "atlas-vm"):
            self.assert_names_every_option((ROOT / "docs" / "command-line.md").read_text(),
                                           BIN / name)

    def completions(self, *words: str) -> list[str]:
        script = ('source "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1));'
                  '_atlas_complete "$1" "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}";'
                  'echo "${COMPREPLY[@]}"')
        return self.output_of("bash", "-c", script, ROOT / "packaging" / "completion.bash", AOT,
                              *words).split()

    def test_completion(self) -> None:
        self.assertEqual(self.completions("--check-"), ["--check-heap", "--check-ir"])
        self.assert_names_every_option(self.completions("-"), AOT)
        kinds = self.error_of("--emit=?", status=2).splitlines()[0].split(": ")[-1].split(", ")
        self.assertEqual(self.completions("--emit", "="), kinds)
        self.assertEqual(self.completions("--emit", "=", "l"), ["listing"])
