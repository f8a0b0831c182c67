"""Writes the tables of unicode.cpp.

usage: generate_unicode_tables.py UNICODE_DATA_FOLDER OUTPUT
"""

import sys
from dataclasses import astuple, dataclass
from pathlib import Path
from typing import Iterable, Iterator, Sequence

Records = list[list[str]]


@dataclass
class CaseRun:
    first: int
    last: int
    step: int
    distance: int


def read_records(path: Path) -> Records:
    lines = path.read_text(encoding="utf-8").splitlines()
    contents = (line.partition("#")[0] for line in lines)
    return [[field.strip() for field in line.split(";")] for line in contents if line.strip()]


def property_ranges(records: Records, name: str) -> list[list[int]]:
    ranges: list[list[int]] = []
    for record in records:
        if record[1] != name:
            continue
        bounds = [int(bound, 16) for bound in record[0].split("..")]
        if ranges and ranges[-1][1] + 1 == bounds[0]:
            ranges[-1][1] = bounds[-1]
        else:
            ranges.append([bounds[0], bounds[-1]])
    return ranges


def case_runs(characters: Records, column: int) -> list[CaseRun]:
    """Groups the one-to-one mappings. Many alphabets alternate their cases, hence steps of two."""
    runs: list[CaseRun] = []
    for record in characters:
        if not record[column]:
            continue
        code_point = int(record[0], 16)
        distance = int(record[column], 16) - code_point
        if runs and runs[-1].distance == distance:
            run = runs[-1]
            step = code_point - run.last
            if step == run.step or (step == 2 and run.first == run.last):
                run.last, run.step = code_point, step
                continue
        runs.append(CaseRun(code_point, code_point, 1, distance))
    return runs


def case_expansions(special_casing: Records, column: int) -> Iterator[tuple[int, str]]:
    """Yields the mappings to several code points that hold without any condition."""
    for record in special_casing:
        parts = [int(part, 16) for part in record[column].split()]
        if len(parts) > 1 and not record[4]:
            yield int(record[0], 16), braces(parts)


def braces(items: Iterable[object]) -> str:
    return "{" + ", ".join(map(str, items)) + "}"


def table(row_type: str, name: str, rows: Iterable[Sequence[object]]) -> str:
    body = "".join(f"    {braces(row)},\n" for row in rows)
    return f"constexpr {row_type} {name}[] = {{\n{body}}};\n"


def tables(folder: Path) -> Iterator[str]:
    properties = read_records(folder / "PropList.txt")
    derived = read_records(folder / "DerivedCoreProperties.txt")
    yield table("CodePointRange", "kWhiteSpace", property_ranges(properties, "White_Space"))
    yield table("CodePointRange", "kCased", property_ranges(derived, "Cased"))
    yield table("CodePointRange", "kCaseIgnorable", property_ranges(derived, "Case_Ignorable"))

    characters = read_records(folder / "UnicodeData.txt")
    special_casing = read_records(folder / "SpecialCasing.txt")
    for case, simple_column, special_column in (("Upper", 12, 3), ("Lower", 13, 1)):
        runs = map(astuple, case_runs(characters, simple_column))
        expansions = sorted(case_expansions(special_casing, special_column))
        yield table("CaseRun", f"k{case}Runs", runs)
        yield table("CaseExpansion", f"k{case}Expansions", expansions)


if __name__ == "__main__":
    Path(sys.argv[2]).write_text("\n".join(tables(Path(sys.argv[1]))), encoding="ascii")
