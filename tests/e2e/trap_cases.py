"""Cases that raise every trap, and check its phrase, its place and the output before it.

A row's operands pass through a slot, where the compiler knows their kinds, or through one shared
function, where it must test them at run time. The row's last instruction traps.
"""

from pathlib import Path
from typing import Iterator

from case import TRAP_STATUS, Case, Run
from listing import Listing

MISMATCH = "type mismatch"
NULL = "null reference"
BOUNDS = "index out of bounds"
CAST = "invalid cast"
IO = "i/o error"

OPERANDS = {
    "unit": ["push ()"],
    "zero": ["push int64 : 0"],
    "one": ["push int64 : 1"],
    "two": ["push int64 : 2"],
    "three": ["push int64 : 3"],
    "minus_one": ["push int64 : -1"],
    "huge": ["push uint64 : 1152921504606846976"],
    "surrogate": ["push int64 : 55296"],
    "past_unicode": ["push int64 : 4294967361"],
    "float": ["push float64 : 1.5"],
    "char": ["push char : 'c'"],
    "string": ['push str : "ab"'],
    "wide": ['push str : "é€"'],
    "two_lines": ['push str : "a\\nb"'],
    "missing": ['push str : "no/such"'],
    "folder": ['push str : "."'],
    "full": ['push str : "/dev/full"'],
    "array": ["push [int64 : 1, int64 : 2]"],
    "strings": ['push [str : "a"]'],
    "surrogates": ["push [int64 : 57343]"],
    "pair": ["NEW_OBJ #0"],
    "empty": ["NEW_OBJ #1"],
    "now": ["extern now"],
    "function": ["push function : @0000"],
    "to_unit": ["LOAD_VAR_ADDR @1"],
    "to_number": ["push int64 : 1", "STORE_VAR @2", "LOAD_VAR_ADDR @2"],
    "endless": ["LOAD_VAR_ADDR @3", "STORE_VAR @4", "LOAD_VAR_ADDR @4", "DUP", "STORE_VAR @3"],
}

ROWS = [
    # What is not a number.
    ("string one", "INT_ADD", MISMATCH),
    ("one array", "UINT_LESS_THAN", MISMATCH),
    ("pair float", "FLOAT_MUL", MISMATCH),
    ("function", "neg.int8", MISMATCH),
    ("to_number one", "INT_ADD", MISMATCH),
    ("to_number", "JMP_Z 0", MISMATCH),
    ("string zero", "INT_DIV", MISMATCH),
    ("char string", "CHAR_EQUAL", MISMATCH),
    ("zero string", "BOOL_AND", MISMATCH),
    ("function", "JMP_Z 0", MISMATCH),
    ("string", "NEW_ARRAY", MISMATCH),
    ("string", "extern sqrt", MISMATCH),
    ("one array", "extern min", MISMATCH),
    # Containers, then the index's kind, then bounds, then the char.
    ("string unit", "INDEX_LOAD", NULL),
    ("zero to_unit", "INDEX_LOAD", NULL),
    ("zero one", "INDEX_LOAD", MISMATCH),
    ("zero string", "INDEX_LOAD", MISMATCH),
    ("zero endless", "INDEX_LOAD", MISMATCH),
    ("string array", "INDEX_LOAD", MISMATCH),
    ("two array", "INDEX_LOAD", BOUNDS),
    ("minus_one array", "INDEX_LOAD", BOUNDS),
    ("float array", "INDEX_LOAD", BOUNDS),
    ("two array one", "INDEX_STORE", BOUNDS),
    ("zero pair one", "INDEX_STORE", MISMATCH),
    ("two array", "INDEX_GET_ADDR", BOUNDS),
    ("zero array", "STRING_LOAD", MISMATCH),
    ("two wide", "STRING_LOAD", BOUNDS),
    ("string unit char", "STRING_STORE", NULL),
    ("two string array", "STRING_STORE", BOUNDS),
    ("zero string array", "STRING_STORE", MISMATCH),
    ("zero string surrogate", "STRING_STORE", CAST),
    ("zero wide past_unicode", "STRING_STORE", CAST),
    ("unit", "CLONE_STRING", NULL),
    ("array", "CLONE_STRING", MISMATCH),
    ("unit one", "add.str", NULL),
    ("one unit", "lt.str", MISMATCH),
    ("huge", "NEW_ARRAY", "out of memory"),
    ("minus_one", "NEW_ARRAY", "out of memory"),
    # Fields.
    ("unit", "GET_FIELD #0", NULL),
    ("array", "GET_FIELD #0", MISMATCH),
    ("to_number one", "SET_FIELD #0", MISMATCH),
    ("pair", "GET_FIELD #2", BOUNDS),
    ("pair one", "SET_FIELD #2", BOUNDS),
    ("empty", "GET_FIELD_ADDR #0", BOUNDS),
    ("now", "GET_FIELD #2", BOUNDS),
    # References.
    ("unit", "LOAD_INDIRECT", NULL),
    ("one", "LOAD_INDIRECT", MISMATCH),
    ("unit one", "STORE_INDIRECT", NULL),
    ("pair one", "STORE_INDIRECT", MISMATCH),
    ("unit one", "extern swap", NULL),
    ("to_number array", "extern swap", MISMATCH),
    ("string one", "extern replace", MISMATCH),
    ("endless", "extern memcpy", MISMATCH),
    ("endless", "CAST_TO int64", MISMATCH),
    # Calls.
    ("unit", "CALL_INDIRECT #0", MISMATCH),
    ("one one", "CALL_INDIRECT #1", MISMATCH),
    ("one one function", "CALL_INDIRECT #2", MISMATCH),
    # Casts.
    ("function", "CAST_TO int64", CAST),
    ("function", "CAST_TO string", CAST),
    ("array", "CAST_TO bool", CAST),
    ("pair", "CAST_TO string", CAST),
    ("two_lines", "CAST_TO float64", CAST),
    # Builtins.
    ("string", "extern len", MISMATCH),
    ("unit", "extern len", NULL),
    ("array", "extern str_len", MISMATCH),
    ("string unit", "extern str_cmp", NULL),
    ("one", "extern trim", MISMATCH),
    ("string char", "extern split", MISMATCH),
    ("unit string string", "extern slice", NULL),
    ("array three string", "extern slice", MISMATCH),
    ("array two one", "extern slice", BOUNDS),
    ("array zero three", "extern slice", BOUNDS),
    ("string", "extern from_chars", MISMATCH),
    ("strings", "extern from_chars", MISMATCH),
    ("surrogates", "extern from_chars", CAST),
    ("one one", "extern random", "empty range"),
    ("one minus_one", "extern random", "empty range"),
    ("missing", "extern read_file", IO),
    ("folder", "extern read_file", IO),
    ("missing string", "extern write_file", IO),
    ("full string", "extern write_file", IO),
    ("missing", "extern remove_file", IO),
    ("missing", "extern read_dir", IO),
    ("one", "extern sleep", MISMATCH),
    ("empty", "extern sleep", BOUNDS),
    ("unit string", "extern format_time", NULL),
    ("pair one", "extern format_time", MISMATCH),
    ("empty unit", "extern format_time", BOUNDS),
    ("empty", "extern format_time_iso", BOUNDS),
]


def build(name: str, disguise: list[str], folder: Path) -> Case:
    listing = Listing(structs=("Pair @0 fields 2", "Empty @1 fields 0"))
    listing.function("identity", 1)
    listing.emit("LOAD_VAR @0", "RETURN")
    trapping = []
    for number, (operands, instruction, _) in enumerate(ROWS):
        listing.function(f"row{number}")
        for operand in operands.split():
            listing.emit(*OPERANDS[operand], *disguise)
        trapping.append(len(listing.code))
        listing.emit(instruction, "RETURN")

    listing.emit("main:", "extern input", "CAST_TO int64", "DUP", "STORE_VAR @0")
    listing.println()
    for number in range(len(ROWS)):
        listing.emit("LOAD_VAR @0", f"push int64 : {number}", "INT_EQUAL", f"JMP_Z after{number}",
                     f"CALL row{number}", "POP", f"after{number}:")
    listing.emit("HALT")

    runs = [Run(b"%d\n" % number, b"%d\n" % number, TRAP_STATUS,
                [f"trap: {phrase}",
                 f", in row{number} at line {listing.line_of(trapping[number])}\n"],
                f"{operands} {instruction}")
            for number, (operands, instruction, phrase) in enumerate(ROWS)]
    return Case(f"traps/{name}", listing.write(folder, name), runs)


def generate(folder: Path) -> Iterator[Case]:
    yield build("known_kinds", ["STORE_VAR @0", "LOAD_VAR @0"], folder)
    yield build("unknown_kinds", ["CALL identity"], folder)
