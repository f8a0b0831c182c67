"""The meaning of typed instructions and casts, worked out with Python's exact arithmetic.

It shares nothing with the interpreter or the compiler, so it can judge both.
"""

import math
import operator
import re
import string
import struct
from dataclasses import dataclass
from decimal import Context, Decimal
from fractions import Fraction
from typing import Any, Callable

INTEGERS = [f"{sign}int{width}" for sign in ("", "u") for width in (8, 16, 32, 64)]
FLOATS = ["float32", "float64"]
NUMBERS = INTEGERS + FLOATS
# Bits of precision, and the exponents of the smallest step and of the first value out of range.
FLOAT_FORMATS = {"float32": (24, -149, 128), "float64": (53, -1074, 1024)}
RUST_FLOAT = re.compile(r"[+-]?(inf|infinity|nan|(\d+\.?\d*|\.\d+)(e[+-]?\d+)?)", re.I | re.A)


class Trap(Exception):
    pass


@dataclass(frozen=True)
class Value:
    type: str  # One of the fourteen, or "whole".
    payload: Any  # A float for floats, a str for str, and otherwise an int.


def width(type: str) -> int:
    return int(type.lstrip(string.ascii_letters))


def limits(type: str) -> tuple[int, int]:
    half = 1 << (width(type) - 1)
    return (0, 2 * half - 1) if type.startswith("u") else (-half, half - 1)


def wrap(number: int, type: str) -> int:
    lowest, _ = limits(type)
    return (number - lowest) % (1 << width(type)) + lowest


def nearest(number: Fraction | float, type: str) -> float:
    """Rounds once, ties to even."""
    if number == 0 or (isinstance(number, float) and not math.isfinite(number)):
        return float(number)
    precision, smallest, too_large = FLOAT_FORMATS[type]
    size = abs(Fraction(number))
    exponent = size.numerator.bit_length() - size.denominator.bit_length()
    exponent += size >= Fraction(2) ** exponent
    step = Fraction(2) ** max(exponent - precision, smallest)
    rounded = round(size / step) * step
    result = math.inf if rounded >= 2 ** too_large else float(rounded)
    return -result if number < 0 else result


def float_text(number: float, type: str) -> str:
    if not math.isfinite(number):
        return "NaN" if math.isnan(number) else repr(number)
    if type == "float64" or number == 0:
        return format(Decimal(repr(number)).normalize(), "f")
    candidates = (Context(digits, rounding).create_decimal(Decimal(number))
                  for digits in range(1, 10)
                  for rounding in ("ROUND_HALF_EVEN", "ROUND_UP", "ROUND_DOWN"))
    shortest = next(found for found in candidates if nearest(Fraction(found), type) == number)
    return format(shortest.normalize(), "f")


def text(value: Value) -> str:
    """What a cast to a string gives."""
    if value.type in FLOATS:
        return float_text(value.payload, value.type)
    if value.type == "bool":
        return "true" if value.payload else "false"
    if value.type == "char":
        return chr(value.payload)
    return "()" if value.type == "unit" else str(value.payload)


def printed(value: Value) -> str:
    return f"'{text(value)}'" if value.type == "char" else text(value)


def literal(value: Value) -> str:
    if value.type == "char":
        return f"char : U+{value.payload:04X}"
    if value.type == "str":
        return f'str : "{value.payload}"'
    return text(value) if value.type in ("unit", "whole") else f"{value.type} : {text(value)}"


def bits(value: Value) -> int:
    if value.type in FLOATS:
        return int.from_bytes(struct.pack("<f" if value.type == "float32" else "<d",
                                          value.payload), "little")
    return wrap(value.payload, "uint64")


def read(value: Value, type: str) -> Any:
    """The payload that an instruction at this type sees."""
    if value.type == type or type == "unit":
        return value.payload
    if type in INTEGERS:
        return wrap(bits(value), type)
    if type in FLOATS and value.type in (*FLOATS, "whole"):
        return nearest(value.payload, type)
    if type in FLOATS:
        raw = bits(value).to_bytes(8, "little")
        return struct.unpack_from("<f" if type == "float32" else "<d", raw)[0]
    return int(bits(value) != 0) if type == "bool" else bits(value)


def quotient(left: Any, right: Any, type: str) -> Any:
    if right == 0:
        raise Trap("division by zero")
    if type in FLOATS:
        return left / right
    result = math.trunc(Fraction(left, right))
    if result != wrap(result, type):
        raise Trap("integer overflow")
    return result


def remainder(left: Any, right: Any, type: str) -> Any:
    if type in FLOATS:
        return math.nan if right == 0 or math.isinf(left) else math.fmod(left, right)
    return left - right * quotient(left, right, type)


COMPARISONS = {name: getattr(operator, name) for name in ("eq", "ne", "lt", "le", "gt", "ge")}
# Each instruction's operand count, types, and result before it is brought into its type's range.
OPERATIONS: dict[str, tuple[int, list[str], Callable[..., Any]]] = {
    "add": (2, [*NUMBERS, "str"], lambda a, b, _: a + b),
    "sub": (2, NUMBERS, lambda a, b, _: a - b),
    "mul": (2, NUMBERS, lambda a, b, _: a * b),
    "div": (2, NUMBERS, quotient),
    "mod": (2, NUMBERS, remainder),
    "neg": (1, NUMBERS, lambda a, _: -a),
    "inc": (1, NUMBERS, lambda a, _: a + 1),
    "dec": (1, NUMBERS, lambda a, _: a - 1),
    "and": (2, [*INTEGERS, "bool"], lambda a, b, _: a & b),
    "or": (2, [*INTEGERS, "bool"], lambda a, b, _: a | b),
    "xor": (2, [*INTEGERS, "bool"], lambda a, b, _: a ^ b),
    "not": (1, [*INTEGERS, "bool"], lambda a, type: 1 - a if type == "bool" else ~a),
    "shl": (2, INTEGERS, lambda a, b, type: a << b % width(type)),
    "shr": (2, INTEGERS, lambda a, b, type: a >> b % width(type)),
}


def operations_at(type: str) -> dict[str, int]:
    """Each instruction that takes the type, with its operand count."""
    comparisons = ["eq", "ne"] if type in ("bool", "unit") else COMPARISONS
    return {name: count for name, (count, types, _) in OPERATIONS.items()
            if type in types} | dict.fromkeys(comparisons, 2)


def apply(name: str, type: str, *operands: Value) -> Value:
    seen = [read(operand, type) for operand in operands]
    if name in COMPARISONS:
        return Value("bool", int(COMPARISONS[name](*seen)))
    result = OPERATIONS[name][2](*seen, type)
    if type in INTEGERS:
        return Value(type, wrap(result, type))
    # Rounding these operations to a double first cannot change the nearest float32.
    return Value(type, nearest(result, type) if type == "float32" else result)


def parse(source: str, type: str) -> Any:
    if type in INTEGERS and re.fullmatch(r"\+?[0-9]+" if type[0] == "u" else r"[+-]?[0-9]+",
                                         source) and int(source) == wrap(int(source), type):
        return int(source)
    if type in FLOATS and RUST_FLOAT.fullmatch(source):
        rough = float(source)
        return nearest(Fraction(source), type) if math.isfinite(rough) and rough else rough
    if type == "bool" and source.lower() in ("true", "false"):
        return int(source.lower() == "true")
    if type == "char" and len(source) == 1:
        return ord(source)
    raise Trap("invalid cast")


def saturate(number: float, type: str) -> int:
    lowest, highest = limits(type)
    return 0 if math.isnan(number) else math.trunc(max(lowest, min(highest, number)))


def cast(value: Value, type: str) -> Value:
    number = value.payload
    if type == "str":
        return Value(type, text(value))
    if value.type == "str":
        return Value(type, parse(value.payload, type))
    if type in INTEGERS:
        return Value(type, saturate(number, type) if value.type in FLOATS else wrap(number, type))
    if type in FLOATS:
        return Value(type, nearest(number % 256 if value.type == "char" else number, type))
    if type == "bool":
        return Value(type, int(number != 0))
    if value.type == "char" or (value.type not in (*FLOATS, "bool") and 0 <= number <= 255):
        return Value(type, number)
    raise Trap("invalid cast")
