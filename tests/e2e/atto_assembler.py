"""Writes `.ato` files from a terse notation, for tests. Its tokens are:

    ADD  #40                    an opcode, or any word
    7  -0.5  0x1p-3  inf  "a"   a constant to push, as are null, true and false
    { DUP MUL RETURN }          a function to push
    &0  @0  =0                  push a reference to a variable, read it, or set it
    a:  goto:a  unless:a        a label, a jump, and one that is taken if the top is false
"""

import json
import re
import struct
from fractions import Fraction
from functools import cache
from typing import Iterator

OPCODES = """NOP POP DUP SWAP ADD SUB MUL DIV MOD POW OR AND XOR NOT EQ LT GT LTE GTE CMP IF JMP
PUSHCONST PUSHVAR SETVAR VALUEVAR BOOLVALUE CONCAT PRINT READLINE DUMPSTACK CLEARSTACK CALL
RETURN""".split()
CODES = {name: code for code, name in enumerate(OPCODES)}
HEADER = b"\x0eato\x00\x10\x01"
NAMED_CONSTANTS = {"null": b"\x01", "true": b"\x05\x01", "false": b"\x05\x00"}
AFTER_VARIABLE: dict[str, list[str]] = {"&": [], "@": ["VALUEVAR"], "=": ["SETVAR"]}
# What follows the offset, and how many of those words it does not count.
JUMPS: dict[str, tuple[list[str], int]] = {
    "goto": (["JMP"], 1), "unless": (["SWAP", "IF", "JMP", "POP"], 3)}


def count(value: int) -> bytes:
    return struct.pack("<i", value)


@cache
def number(text: str) -> bytes:
    """The nearest x87 number, which must be normal or zero, with its padding."""
    sign, text = 0x8000 * text.startswith("-"), text.removeprefix("-")
    if text in ("inf", "nan"):
        return struct.pack("<QH6x", (2 if text == "inf" else 3) << 62, sign | 0x7FFF)
    digits, _, power = text.partition("p")
    value = int(digits, 16) * Fraction(2) ** int(power) if power else Fraction(text)
    if value == 0:
        return struct.pack("<QH6x", 0, sign)
    exponent = value.numerator.bit_length() - value.denominator.bit_length() - 1
    while (significand := round(value / Fraction(2) ** (exponent - 63))) >> 64:
        exponent += 1
    return struct.pack("<QH6x", significand, sign | exponent + 16383)


class Assembler:
    def __init__(self) -> None:
        self.constants: list[bytes] = []
        self.variable_count = 0

    def index_of(self, constant: bytes) -> int:
        is_function = constant[0] == 6
        if is_function or constant not in self.constants:
            self.constants.append(constant)
            return len(self.constants) - 1
        return self.constants.index(constant)

    def constant(self, token: str, rest: Iterator[str]) -> bytes:
        if token == "{":
            return b"\x06" + self.code(rest)
        if token.startswith('"'):
            text: bytes = json.loads(token).encode()
            return b"\x03" + count(len(text)) + text + b"\x00"
        return NAMED_CONSTANTS.get(token) or b"\x02" + number(token)

    def code(self, tokens: Iterator[str]) -> bytes:
        words: list[int] = []
        labels: dict[str, int] = {}
        jumps: list[tuple[int, int, str]] = []
        for token in iter(lambda: next(tokens, "}"), "}"):
            kind, _, label = token.partition(":")
            if token in OPCODES or token.startswith("#"):
                words.append(CODES[token] if token in OPCODES else int(token[1:]))
            elif token[0] in AFTER_VARIABLE:
                self.variable_count = max(self.variable_count, int(token[1:]) + 1)
                words += [CODES["PUSHVAR"], int(token[1:])]
                words += (CODES[name] for name in AFTER_VARIABLE[token[0]])
            elif kind in JUMPS:
                tail, uncounted = JUMPS[kind]
                jumps.append((len(words) + 1, len(words) + 2 + uncounted, label))
                words += [CODES["PUSHCONST"], 0, *(CODES[name] for name in tail)]
            elif token.endswith(":"):
                labels[kind] = len(words)
            else:
                words += [CODES["PUSHCONST"], self.index_of(self.constant(token, tokens))]
        for operand, origin, label in jumps:
            words[operand] = self.index_of(b"\x02" + number(str(labels[label] - origin)))
        return count(len(words)) + b"".join(number(str(word)) for word in words)


def assemble(source: str) -> bytes:
    assembler = Assembler()
    code = assembler.code(iter(re.findall(r'"(?:\\.|[^"])*"|\S+', source)))
    return b"".join([HEADER, count(len(assembler.constants)), *assembler.constants,
                     count(assembler.variable_count), code])
