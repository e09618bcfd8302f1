"""Large inputs, each of which can be had at any multiple of its size."""

import itertools
import re
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from bench.corpus import shuffled

UNIT_BYTES = 2_000_000
LARGEST_PIECE = UNIT_BYTES // 4  # one generated table would not be typical
REAL_CODE = "real code"


class Shape(NamedTuple):
    opening: bytes
    item: bytes
    closing: bytes

    def text(self, units: int) -> bytes:
        return self.opening + self.item * (max(UNIT_BYTES // len(self.item), 1) * units) + self.closing


def _statement_shapes(opening: bytes, closing: bytes, array: bytes) -> dict[str, Shape]:
    """Java and C differ only around the statements."""
    return {
        "array": Shape(opening + array + b" = {\n", b"1000, 0x2f, limit, -40,\n", b"0};" + closing),
        "operator chain": Shape(opening + b"total = first\n", b"+ second * 10 - third\n", b";" + closing),
        "else if chain": Shape(opening + b"if (ready) go();\n", b"else if (key == 10) go(key);\n", closing),
        "one line": Shape(opening, b"total = add(total, 10); ", closing),
    }


_PROGRAM = b"program large(output); "
SYNTHETIC = {
    "json": {
        "array": Shape(b"[\n", b'1000, 2.5e3, "text", null,\n', b"0]"),
        "one line": Shape(b"[", b'{"name":"text","sizes":[10,200]},', b"0]"),
    },
    "java": _statement_shapes(b"class Large { void run() { ", b" } }", b"int[] table"),
    "python": {
        "array": Shape(b"table = [\n", b"1000, 0x2f, limit, -40,\n", b"]\n"),
        "operator chain": Shape(b"total = (first\n", b"+ second * 10 - third\n", b")\n"),
        "else if chain": Shape(b"if ready:\n    go()\n", b"elif key == 10:\n    go(key)\n", b""),
        "one line": Shape(b"", b"total = add(total, 10); ", b"pass\n"),
    },
    "c": _statement_shapes(b"void run(void) { ", b" }", b"int table[]"),
    "lua": {
        "array": Shape(b"local table = {\n", b"1000, 0x2f, limit, -40,\n", b"}"),
        "operator chain": Shape(b"total = first\n", b"+ second * 10 - third\n", b""),
        "else if chain": Shape(b"if ready then go()\n", b"elseif key == 10 then go(key)\n", b"end"),
        "one line": Shape(b"", b"total = add(total, 10) ", b""),
    },
    "pascal": {
        "procedures": Shape(_PROGRAM, b"procedure up(var n: t);\nbegin n := n + 1 end;\n", b"begin end."),
        "array": Shape(_PROGRAM + b"begin table := [\n", b"1000, 20..47, limit, -40,\n", b"0] end."),
        "operator chain": Shape(_PROGRAM + b"begin total := first\n", b"+ second * 10 - third\n", b"end."),
        "else if chain": Shape(_PROGRAM + b"begin if on then go\n", b"else if key = 10 then go\n", b"end."),
        "one line": Shape(_PROGRAM + b"begin ", b"total := add(total, 10); ", b"end."),
    },
}


def pieces(language: str, files: Sequence[Path]) -> Iterator[bytes]:
    """Stretches of the corpus that stay valid in any order."""
    for path in shuffled(files):
        text = path.read_bytes()
        if language == "json":
            yield text + b","
        elif language == "c":
            yield from (part + b"\n}\n" for part in text.split(b"\n}\n")[:-1])
        elif not text.isascii():
            continue  # it may be in an encoding of its own
        elif language == "java" and not path.name.endswith("-info.java"):
            yield re.sub(rb"(?m)^ *(package|import) [\w.* ]+;", b"", text) + b"\n"
        elif language == "python":
            yield b"\n\n" + text + b"\n"  # too low for a `coding:` comment to count
        elif language == "lua" and not text.startswith(b"#"):
            yield b"do\n" + text + b"\nend\n"


def _fill_unit(parts: Iterable[bytes]) -> bytes:
    unit = bytearray()
    for piece in itertools.cycle(piece for piece in parts if len(piece) <= LARGEST_PIECE):
        if len(unit) >= UNIT_BYTES:
            break
        unit += piece
    return bytes(unit)


def real_code(language: str, files: Sequence[Path]) -> Shape:
    """Files of the corpus, joined into one."""
    unit = _fill_unit(pieces(language, files))
    return Shape(b"[", unit, b"0]") if language == "json" else Shape(b"", unit, b"")
