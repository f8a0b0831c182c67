#!/usr/bin/env python3
"""Runs end-to-end cases in the interpreter and compiled, directly and in binary form."""

import argparse
import os
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Iterator

import atto_cases
import overrun_cases
import svm_cases
import trap_cases
import typed_cases
from case import BINARY_FORMS, Case, read_case
from toolchain import ROOT, Command, Failure, Toolchain, compile_c, execute

FOLDER_GROUPS = {
    "corpus": "tests/corpus/*/*",
    "bench": "bench/programs/*",
    "cases": "tests/cases/*",
    "examples": "examples/*",
}
GENERATED_GROUPS = {"typed": typed_cases.generate, "traps": trap_cases.generate,
                    "overruns": overrun_cases.generate, "atto": atto_cases.generate,
                    "svm": svm_cases.generate}
GROUPS = [*FOLDER_GROUPS, *GENERATED_GROUPS]

COMPILER_FLAGS = {"O0": ["-O0"], "O2": ["-O2"], "check-heap": ["-O2", "--check-heap"]}
BINARY_PREFIX = "binary-"
MODES = [prefix + mode for prefix in ("", BINARY_PREFIX) for mode in ("vm", *COMPILER_FLAGS)]


class Trial:
    """Takes one case through its modes, making each file that they share once."""

    def __init__(self, case: Case, tools: Toolchain, scratch: Path) -> None:
        self.case = case
        self.tools = tools
        self.scratch = scratch

    def faults(self, mode: str) -> list[str]:
        try:
            command = self.command(mode)
            return [fault for run in self.case.runs
                    for fault in run.faults(execute(command, self.empty_folder(), run.stdin))]
        except Failure as failure:
            return [str(failure)]

    def command(self, mode: str) -> Command:
        module = [self.binary] if mode.startswith(BINARY_PREFIX) else self.source
        engine = mode.removeprefix(BINARY_PREFIX)
        if engine == "vm":
            return [self.tools.vm, *module, *self.foreign_code(".so")]
        arguments = [*module, *self.foreign_code(".o"), *COMPILER_FLAGS[engine], "--check-ir"]
        return [self.tools.compile(arguments, self.scratch / mode)]

    @property
    def source(self) -> Command:
        return [self.case.module, *(f"--extern={text}" for text in self.case.declarations)]

    @property
    def binary(self) -> Path:
        """If the case has recorded this form, the bytes must be the same."""
        product, suffix = BINARY_FORMS[self.case.module.suffix]
        path = self.scratch / f"module{suffix}"
        if not path.exists():
            self.tools.compile([*self.source, f"--emit={product}"], path)
        recorded = self.case.module.with_suffix(suffix)
        if recorded.exists() and recorded.read_bytes() != path.read_bytes():
            raise Failure(f"--emit={product} does not give {recorded.name}")
        return path

    def foreign_code(self, suffix: str) -> Command:
        libraries = [f"-l{name}" for name in self.case.libraries]
        if self.case.c_source is None:
            return libraries
        path = self.scratch / f"foreign{suffix}"
        return [path if path.exists() else compile_c(self.case.c_source, path), *libraries]

    def empty_folder(self) -> Path:
        return Path(tempfile.mkdtemp(dir=self.scratch))


def find_cases(group: str, scratch: Path) -> Iterator[Case]:
    if group in GENERATED_GROUPS:
        yield from GENERATED_GROUPS[group](scratch)
        return
    pattern = FOLDER_GROUPS[group]
    base = ROOT / pattern.partition("/*")[0]
    for folder in sorted(ROOT.glob(pattern)):
        if folder.is_dir():
            yield read_case(f"{group}/{folder.relative_to(base)}", folder)


def try_case(case: Case, modes: list[str], tools: Toolchain, scratch: Path) -> list[str]:
    trial = Trial(case, tools, Path(tempfile.mkdtemp(dir=scratch)))
    return [f"FAIL {case.name} [{mode}] {fault}" for mode in modes
            if case.has_binary_form or not mode.startswith(BINARY_PREFIX)
            for fault in trial.faults(mode)]


def run_cases(options: argparse.Namespace, scratch: Path) -> bool:
    cases = [case for group in options.group or GROUPS for case in find_cases(group, scratch)
             if any(part in case.name for part in options.name or [""])]
    modes = options.mode or MODES
    tools = Toolchain(options.bin.resolve())
    passed = 0
    with ThreadPoolExecutor(options.jobs) as pool:
        for faults in pool.map(lambda case: try_case(case, modes, tools, scratch), cases):
            passed += not faults
            for fault in faults:
                print(fault, flush=True)
    print(f"{passed} of {len(cases)} cases pass in: {', '.join(modes)}")
    return 0 < passed == len(cases)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("name", nargs="*", help="run the cases whose names hold any of these")
    parser.add_argument("-g", "--group", action="append", choices=GROUPS)
    parser.add_argument("-m", "--mode", action="append", choices=MODES)
    parser.add_argument("-j", "--jobs", type=int, default=os.cpu_count())
    parser.add_argument("--bin", type=Path, default=Toolchain.from_environment().bin,
                        help="the folder that holds atlas-aot and atlas-vm")
    parser.add_argument("--keep", type=Path, metavar="FOLDER",
                        help="leave generated listings and executables here")
    options = parser.parse_args()
    if options.keep:
        options.keep.mkdir(parents=True, exist_ok=True)
        return 0 if run_cases(options, options.keep.resolve()) else 1
    with tempfile.TemporaryDirectory(prefix="atlas-e2e-") as scratch:
        return 0 if run_cases(options, Path(scratch)) else 1


if __name__ == "__main__":
    sys.exit(main())
