"""Executables and objects, as debuggers, binutils and other linkers see them."""

import os
import re
import shutil
from pathlib import Path

from scratch import (AOT, CORPUS, FIB, PROGRAMS, QUOTIENT, ROOT, TRAP_STATUS, ScratchTest, line_of,
                     needs)

LARGER = CORPUS / "bank_ledger"


class Binutils(ScratchTest):
    def test_functions_have_sized_symbols_until_stripped(self) -> None:
        program = self.compile(FIB)
        self.assertRegex(self.output_of("readelf", "-sW", program), r" [1-9]\d* FUNC .* fib\n")
        self.assertRegex(self.output_of("objdump", "--disassemble=fib", program), r"call .*<fib>")
        stripped = self.compile(FIB, "-s")
        self.assertNotIn(".symtab", self.output_of("readelf", "-S", stripped))
        self.assert_is_fib(stripped)

    def test_readelf_finds_no_fault(self) -> None:
        for options in (["-O0"], ["-O2"], ["-c"]):
            result = self.execute("readelf", "--all", "--debug-dump", "--wide",
                                  self.compile(LARGER, "-g", *options))
            self.assertEqual(result.stderr, "")
            self.assertIn("DW_TAG_subprogram", result.stdout)

    def test_debug_information_does_not_change_the_code(self) -> None:
        plain, debuggable = (self.output_of("readelf", "-x.text", program)
                             for program in (self.compile(LARGER, output="plain"),
                                             self.compile(LARGER, "-g")))
        self.assertGreater(len(plain), 1000)
        self.assertEqual(plain, debuggable)

    def test_output_is_the_same_from_any_folder(self) -> None:
        copy = shutil.copytree(LARGER, self.folder / "else" / "where")
        os.utime(copy / "output.atlas_asm", (0, 0))
        for options in (["--emit=exe"], ["-g"], ["-c", "-g"], ["--emit=abc"]):
            self.assertEqual(self.compile(LARGER, *options, output="one").read_bytes(),
                             self.compile("output.atlasc", *options, cwd=copy).read_bytes())


class Linkers(ScratchTest):
    @needs("ld.lld", "mold", "cc")
    def test_the_documented_commands(self) -> None:
        manual = (ROOT / "docs" / "toolchain.md").read_text()
        commands = re.findall(r"^    (\w+ .* fib\.o .* -o fib)$", manual, re.MULTILINE)
        self.assertEqual([command.split()[0] for command in commands], ["ld", "mold", "cc"])
        self.compile(FIB, "-c", "-g", output="fib.o")
        self.environment["rt"] = self.output_of(AOT, "--print-runtime-dir").rstrip("\n")
        for command in [*commands, commands[0].replace("ld", "ld.lld", 1)]:
            self.assertEqual(self.execute("sh", "-c", command).stderr, "")
            self.assert_is_fib("./fib")
            (self.folder / "fib").unlink()

    @needs("ld.gold", "ld.lld", "ld.mold")
    def test_the_linker_option(self) -> None:
        for linker in ("bfd", "gold", "lld", "mold"):
            shown = self.execute(AOT, QUOTIENT, "-v", f"--linker={linker}").stderr
            self.assertRegex(shown, rf"^ld\.{linker} -static .*\n$")
            self.assertEqual(self.output_of("./a.out", stdin="7\n"), "14\n")
            self.assertIn("in divide",
                          self.error_of(tool="./a.out", stdin="0\n", status=TRAP_STATUS))

    def test_only_the_linker_is_needed(self) -> None:
        (self.tools / "ld").symlink_to(str(shutil.which("ld")))
        self.environment["PATH"] = str(self.tools)
        self.assert_is_fib(self.compile(FIB))


class Debugging(ScratchTest):
    CALLS = [("divide", line_of(QUOTIENT, "INT_DIV")),
             ("Ratio::show", line_of(QUOTIENT, "CALL divide")),
             ("main", line_of(QUOTIENT, "CALL Ratio::show"))]

    def gdb(self, program: Path, stdin: str, *commands: str) -> str:
        self.write("stdin", stdin)
        options = ["-ex=run < stdin" if each == "run" else f"-ex={each}" for each in commands]
        return self.output_of("gdb", "-batch", "-nx", *options, program)

    @staticmethod
    def frames(session: str) -> list[tuple[str, int]]:
        found = re.findall(r"^#\d+ +(?:0x\w+ in )?(\S+) \(.*\) at \S+:(\d+)$", session,
                           re.MULTILINE)
        return [(name, int(line)) for name, line in found]

    @needs("gdb")
    def test_break_step_and_backtrace(self) -> None:
        program = self.compile(FIB, "-g", "-O0", "--source-dir", PROGRAMS)
        session = self.gdb(program, "5\n", "break fib", "run", "continue", "continue", "bt",
                           "delete", *["step"] * 4)
        inner = ("fib", line_of(FIB, "first call"))
        self.assertEqual(self.frames(session)[1:],
                         [inner, inner, ("main", line_of(FIB, "outermost call"))])
        self.assertRegex(session, rf"\n{line_of(FIB, 'INT_SUB')}\s+INT_SUB\n")

    @needs("gdb")
    def test_scalar_slots_can_be_printed(self) -> None:
        source = PROGRAMS / "slots.atlas_asm"
        session = self.gdb(self.compile(source, "-g", "-O0"), "", "break bump",
                           f"break {line_of(source, 'all set')}", "run", "up", "info locals",
                           "continue", "info locals")
        for expected in ("bump (slot1=-7)", "slot0 = 2.5\n", "slot1 = true\n", "slot2 = 122 U'z'",
                         "slot3 = 40\n", "slot3 = 33\n", "slot4 = {int64 = -7,", "float64 = 2.5}"):
            self.assertIn(expected, session)

    @needs("gdb")
    def test_inlined_calls_are_frames(self) -> None:
        program = self.compile(QUOTIENT, "-g")
        self.assertNotIn("divide", self.output_of("nm", program))
        session = self.gdb(program, "0\n", "break atlas_trap_division_by_zero", "run", "bt")
        self.assertEqual(self.frames(session), self.CALLS)
        session = self.gdb(program, "7\n", "break divide", "run", "bt")
        self.assertEqual(self.frames(session)[1:], self.CALLS[1:])

    @needs("gdb")
    def test_the_stack_unwinds_at_every_instruction_without_debug_information(self) -> None:
        for level in ("-O0", "-O2"):
            session = self.gdb(self.compile(FIB, level), "25\n", "tbreak fib", "run",
                               *["stepi", "bt"] * 300)
            self.assertNotIn("??", session)
            self.assertEqual(len(re.findall(r"^#\d+ .*main \(", session, re.MULTILINE)) % 300, 0)
            self.assertIn("main (", session)

    def test_a_trap_prints_a_backtrace_only_under_g(self) -> None:
        for level in ("-O0", "-O2"):
            traced, plain = (self.error_of(tool=self.compile(QUOTIENT, *options), stdin="0\n",
                                           status=TRAP_STATUS)
                             for options in ([level, "-g"], [level]))
            self.assertRegex(traced, "(?s)" + ".*".join(
                f"{name} at line {line}" for name, line in self.CALLS))
            self.assertEqual(plain, traced.splitlines(True)[0])
