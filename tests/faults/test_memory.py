"""The stack and the heap: what must fit, and what happens when it does not."""

import re
import subprocess
from pathlib import Path
from resource import RLIMIT_AS, RLIMIT_DATA, RLIMIT_STACK

from executables import MIB, SCRATCH, ExecutableTest, compile_listing, executable, limit, run

ENDLESS = str(1 << 60)
LEVELS = ("-O0", "-O2")


def recursion_with_a_frame_of(slot_count: int) -> Path:
    """Every slot holds a number that is needed after the call."""
    slots = range(slot_count)
    code = [*(f"LOAD_CONST &0\nLOAD_CONST &1\nEXTERN_CALL &2\nSTORE_VAR @{n}" for n in slots),
            "CALL descend",
            *(f"LOAD_VAR @{n}\nINT_MUL" for n in slots)]
    listing = SCRATCH / "large_frame.atlas_asm"
    listing.write_text("\n".join([
        "section .data", "0 = int64 : 0", "1 = int64 : 9", '2 = string : "random"',
        "section .functions", "descend @0 args 0",
        "section .text", "descend:", *code, "RETURN", "main:", "CALL descend", "RETURN"]))
    return listing


class StackTest(ExecutableTest):
    def test_a_million_frames_fit_whatever_the_stack_limit(self) -> None:
        for level in LEVELS:
            result = run(executable("recurse", level), "1000007",
                         preexec_fn=limit(RLIMIT_STACK, MIB // 8))
            self.assert_prints(result, "1000007\n7\n")

    def test_runaway_recursion_traps_after_its_output(self) -> None:
        for level in LEVELS:
            result = run(executable("recurse", level), ENDLESS,
                         preexec_fn=limit(RLIMIT_AS, 64 * MIB))
            self.assert_traps(result, "stack overflow, in descend at line 18")
            self.assertEqual(result.stdout.decode(), ENDLESS + "\n")

    def test_large_frames_do_not_leap_the_guard(self) -> None:
        program = compile_listing(recursion_with_a_frame_of(2000), "-O0")
        self.assert_traps(run(program, "", preexec_fn=limit(RLIMIT_AS, 64 * MIB)), "stack overflow")

    def test_a_deep_backtrace_is_shortened(self) -> None:
        result = run(executable("recurse", "-g"), ENDLESS, preexec_fn=limit(RLIMIT_AS, 16 * MIB))
        lines = result.stderr.decode().splitlines()
        self.assertEqual(len(lines), 34)
        self.assertEqual(lines[1], "  #0 descend at line 18")
        self.assertRegex(lines[17], r"^  \.\.\. \d+ more$")
        self.assertRegex(lines[-1], r"^  #\d+ main at line 32$")


class HeapTest(ExecutableTest):
    def test_a_huge_array_is_out_of_memory(self) -> None:
        for length in (1 << 32, 1 << 44, 1 << 61, (1 << 64) - 1):
            result = run(executable("array", "-O0"), str(length),
                         preexec_fn=limit(RLIMIT_AS, 1024 * MIB))
            self.assert_traps(result, "out of memory: .*, in main at line 13")

    def test_growing_past_a_cap_is_out_of_memory(self) -> None:
        for which in (RLIMIT_AS, RLIMIT_DATA):
            for cap in (2 * MIB, 8 * MIB, 50 * MIB):
                result = run(executable("list", "-O0"), ENDLESS, preexec_fn=limit(which, cap))
                self.assert_traps(result, "out of memory")

    def test_most_of_a_cap_can_be_used(self) -> None:
        result = run(executable("array", "-O0"), str(7 * MIB),
                     preexec_fn=limit(RLIMIT_AS, 100 * MIB))
        self.assert_prints(result, "7\n")

    def test_a_list_of_ten_million_is_dropped(self) -> None:
        self.assert_prints(run(executable("list", "-O0"), "10000000"), "1\ndropped\n")

    def test_twenty_million_cycles_take_little_memory(self) -> None:
        with subprocess.Popen([executable("cycles")], stdin=subprocess.PIPE,
                              stdout=subprocess.PIPE) as process:
            assert process.stdin and process.stdout
            process.stdin.write(b"20000000\n")
            process.stdin.flush()
            self.assertEqual(process.stdout.readline(), b"struct { \n")
            status = Path(f"/proc/{process.pid}/status").read_text()
        self.assertEqual(process.returncode, 0)
        self.assertLess(int(re.findall(r"VmHWM:\s*(\d+) kB", status)[0]), 16 * 1024)

    def test_cycles_are_collected_before_memory_runs_out(self) -> None:
        result = run(executable("cycles"), "1000000", preexec_fn=limit(RLIMIT_AS, 5 * MIB))
        self.assertEqual((result.returncode, result.stderr), (0, b""))

    def test_cycles_are_not_leaks(self) -> None:
        result = run(executable("cycles", "--check-heap"), "200000")
        self.assertEqual((result.returncode, result.stderr), (0, b""))
