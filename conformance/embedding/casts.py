"""Compares the casts that the typedef example finds in SQLite with those that clang finds.

Run it as `python3 -m conformance.embedding.casts`, after `./dev test` has built the example.
"""

import re
import subprocess
import sys
import tempfile
from pathlib import Path

from conformance import corpora
from conformance.languages.command import JSON_DEPTH, Coppice
from conformance.languages.language import walk

Place = tuple[int, int]  # a line and a column


def place_of(text: bytes, offset: int) -> Place:
    line_start = text.rfind(b"\n", 0, offset) + 1
    return text.count(b"\n", 0, offset) + 1, len(text[line_start:offset].decode()) + 1


def by_example(build: Path, path: Path) -> set[Place]:
    output = subprocess.check_output([build / "examples" / "typedefs", path], text=True)
    return {(int(line), int(column)) for line, column in re.findall(r":(\d+):(\d+): cast to ", output)}


def by_clang(path: Path) -> set[Place]:
    """The dump is too large to hold, so this takes the first offset after each cast's kind."""
    text = path.read_bytes()
    command = [corpora.program("clang"), "-w", "-fsyntax-only", "-Xclang", "-ast-dump=json", str(path)]
    places = set()
    with subprocess.Popen(command, stdout=subprocess.PIPE) as clang:
        assert clang.stdout
        for row in clang.stdout:
            if row.endswith(b'"CStyleCastExpr",\n'):
                offset = int(
                    next(it for it in clang.stdout if b'"offset"' in it).split(b":")[1].strip(b" ,\n")
                )
                places.add(place_of(text, offset))
    return places


def in_array_sizes(build: Path, path: Path) -> set[Place]:
    """The dump shows an array's size as a number, without the casts in it."""
    sys.setrecursionlimit(JSON_DEPTH)
    (tree,) = Coppice(build / "coppice", "c").trees([path])
    text = path.read_bytes()
    return {
        place_of(text, start)
        for node in walk(tree or {})
        if node.get("field") == "size"
        for start in range(node["start"], node["end"])
        if text[start] == ord("(")
    }


def main() -> int:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "sqlite3.c"
        source = corpora.fetch("c") / "deps/sqlite3/sqlite3.c"
        subprocess.run([corpora.program("clang"), "-E", "-P", source, "-o", path], check=True)
        ours, theirs = by_example(corpora.ROOT / "build", path), by_clang(path)
        ours -= in_array_sizes(corpora.ROOT / "build", path) - theirs
    print(
        f"{len(ours)} casts, and {len(theirs)} by clang; they differ at {sorted(ours ^ theirs)[:20]}"
    )
    return 0 if theirs and ours == theirs else 1


if __name__ == "__main__":
    sys.exit(main())
