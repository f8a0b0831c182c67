"""The benchmark commands work, on inputs too small to time."""

from xml.etree import ElementTree

from scratch import BIN, ROOT, ScratchTest, needs


@needs("/usr/bin/time")
class Benchmarks(ScratchTest):
    def benchmark(self, name: str, *arguments: str) -> str:
        return self.output_of(ROOT / "bench" / name, f"--bin={BIN}", "--runs=1", *arguments)

    @needs("gcc", "clang")
    def test_table_and_chart(self) -> None:
        table = self.benchmark("run.py", "fib", "--small", "--chart=chart.svg")
        self.assertRegex(table, r"\n\| fib .*\n\| geometric mean ")
        labels = [element.text for element in ElementTree.parse(self.folder / "chart.svg").iter()]
        self.assertIn("fib", labels)

    def test_table_of_the_other_bytecodes(self) -> None:
        table = self.benchmark("run.py", "--small", "path", "fractions", "whole", "calls")
        self.assertEqual((table.count("| atto/"), table.count("| svm/")), (4, 2))

    def test_generated_programs_agree_with_the_interpreter(self) -> None:
        table = self.benchmark("scaling.py", "--sizes", "1000")
        self.assertEqual(table.count(" 1,000 |"), 15)

    def test_programs_past_the_compilers_budgets_agree_with_the_interpreter(self) -> None:
        table = self.benchmark("scaling.py", "--shape=else-ifs", "--shape=strings-and-exits",
                               "--sizes", "8000")
        self.assertEqual(table.count(" 8,000 |"), 2)
