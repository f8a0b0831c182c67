"""Runs the scenarios that use the runtime directly, with and without the heap check.

usage: runtime_test.py PLAIN_PROGRAM CHECKED_PROGRAM
"""

import random
import signal
import subprocess
import sys
import unittest
from typing import Iterable, Iterator

PLAIN, CHECKED = sys.argv[1:3]
HEAP_FAULT_STATUS = 71


def run(program: str, scenario: str, lines: Iterable[str] = ()) -> subprocess.CompletedProcess[str]:
    stdin = "".join(f"{line}\n" for line in (scenario, *lines))
    return subprocess.run([program], input=stdin, capture_output=True, encoding="utf-8", timeout=60)


def array_text(elements: Iterable[str]) -> str:
    return "[" + "".join(f"{element}, " for element in elements) + "]"


def string_results(first: str, second: str) -> Iterator[str]:
    yield str((first > second) - (first < second))
    yield array_text(first.split(second) if second else ["", *first, ""])
    yield from (first + second, first.upper(), first.lower())
    yield from 3 * (first, array_text(f"'{char}'" for char in first[len(first) // 3:]))
    middle = len(first) // 2
    yield first[:middle] + second[0] + first[middle + 1:] if first and second else first


def string_pairs() -> Iterator[tuple[str, str]]:
    """Lengths on both sides of every vector boundary, with short separators and near copies."""
    generator = random.Random(1)
    for alphabet in ("ab", "abcdefgXYZ,\0", "aΣß,😀"):
        for length in (*range(70), 127, 128, 129, 1100):
            text = "".join(generator.choices(alphabet, k=length))
            for separator_length in range(4):
                yield text, "".join(generator.choices(alphabet, k=separator_length))
            yield text, text
            yield text, text[:generator.randint(0, length)] + generator.choice("aé")


class RuntimeTest(unittest.TestCase):
    def output(self, program: str, scenario: str, lines: Iterable[str] = ()) -> str:
        result = run(program, scenario, lines)
        self.assertEqual((result.returncode, result.stderr), (0, ""), scenario)
        return result.stdout

    def test_objects_stay_intact_and_nothing_leaks(self) -> None:
        for scenario in ("mixed_sizes", "random_graphs", "cycles_behind_acyclic_objects",
                         "long_live_cycle", "stubs_keep_registers", "numbers",
                         "wide_text_outlives_its_string"):
            for program in (PLAIN, CHECKED):
                self.output(program, scenario)

    def test_memory_is_reused(self) -> None:
        for scenario in ("cycles_that_hold_large_arrays", "memory_moves_between_sizes",
                         "untouched_array_costs_nothing"):
            self.output(PLAIN, scenario)

    def test_heap_check_finds_faults(self) -> None:
        for scenario, message in (
                ("leak", "leaked 1 strings, 0 wide texts, 0 arrays and 1 structs"),
                ("leak_wide_text", "leaked 0 strings, 1 wide texts, 0 arrays and 0 structs"),
                ("free_twice", "an object was freed twice"),
                ("free_wide_text_twice", "an object was freed twice"),
                ("write_after_free", "a freed object of 24 bytes was written to"),
                ("retain_after_free", "the count of a freed object was changed")):
            result = run(CHECKED, scenario)
            self.assertEqual((result.returncode, result.stderr),
                             (HEAP_FAULT_STATUS, f"heap check: {message}\n"))

    def test_strings_agree_with_python(self) -> None:
        pairs = list(string_pairs())
        lines = [str(len(pairs)), *(f"\u3000{text} " for pair in pairs for text in pair)]
        expected = [line for pair in pairs for line in string_results(*pair)]
        for program in (PLAIN, CHECKED):
            printed = self.output(program, "string_pairs", lines).splitlines()
            for found, wanted in zip(printed, expected, strict=True):
                self.assertEqual(found, wanted)

    def test_printing_cycles(self) -> None:
        shared = "struct { \n\t0: ..., \n\t1: () }"
        self.assertEqual(self.output(CHECKED, "print_cycles"),
                         f"struct {{ \n\t0: {shared}, \n\t1: {shared} }}\n['x', 'x', ..., ..., ]\n")

    def test_printing_deep_nesting(self) -> None:
        printed = self.output(CHECKED, "print_deep_nesting")
        self.assertTrue(printed == "[" * 300_000 + "[]" + ", ]" * 300_000 + "\n")

    def test_other_faults_are_not_called_stack_overflows(self) -> None:
        result = run(PLAIN, "wild_write")
        self.assertEqual((result.returncode, result.stderr), (-signal.SIGSEGV, ""))


if __name__ == "__main__":
    unittest.main(argv=sys.argv[:1])
