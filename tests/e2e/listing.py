"""Builds the text of a listing, keeping its constant pool and function table."""

from contextlib import contextmanager
from pathlib import Path
from typing import Iterator


class Listing:
    def __init__(self, structs: tuple[str, ...] = ()) -> None:
        self.structs = structs
        self.constants: dict[str, int] = {}
        self.functions: list[str] = []
        self.code: list[str] = []

    def function(self, name: str, argument_count: int = 0) -> None:
        self.functions.append(f"{name} @{len(self.functions)} args {argument_count}")
        self.emit(f"{name}:")

    def emit(self, *lines: str) -> None:
        """Adds labels and instructions. `push CONSTANT` and `extern NAME` go through the pool."""
        for line in lines:
            word, _, rest = line.partition(" ")
            if word == "push":
                line = f"LOAD_CONST {self.pooled(rest)} // {rest}"
            elif word == "extern":
                name = f'string : "{rest}"'
                line = f"EXTERN_CALL {self.pooled(name)} // {rest}"
            self.code.append(line if line.endswith(":") else f"\t{line}")

    def pooled(self, constant: str) -> str:
        return f"&{self.constants.setdefault(constant, len(self.constants)):04}"

    def println(self) -> None:
        self.emit("extern println", "POP")

    @contextmanager
    def loop(self, slot: int, count: int) -> Iterator[None]:
        """Repeats what is emitted inside, counting from zero in the slot."""
        label = f"loop{len(self.code)}"
        self.emit("push uint64 : 0", f"STORE_VAR @{slot}", f"{label}:", f"LOAD_VAR @{slot}",
                  f"push uint64 : {count}", "lt.uint64", f"JMP_Z {label}_end")
        yield
        self.emit(f"LOAD_VAR @{slot}", "inc.uint64", f"STORE_VAR @{slot}", f"JMP {label}",
                  f"{label}_end:")

    def heading(self) -> list[str]:
        return ["section .data",
                *(f"\t{index:04} = {text}" for text, index in self.constants.items()),
                "section .structs", *(f"\t{line}" for line in self.structs),
                "section .functions", *(f"\t{line}" for line in self.functions),
                "section .text"]

    def line_of(self, code_index: int) -> int:
        """Holds only once the listing is complete."""
        return len(self.heading()) + code_index + 1

    def write(self, folder: Path, name: str) -> Path:
        path = folder / f"{name}.atlas_asm"
        path.write_text("\n".join([*self.heading(), *self.code, ""]), encoding="utf-8")
        return path
