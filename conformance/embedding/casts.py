"""Compares the casts that the typedef example finds in SQLite with those that clang finds.

Run it as `python3 -m conformance.embedding.casts`, after `./dev test` has built the example.
"""

import re
import subprocess
import sys
import tempfile
from bisect import bisect_right
from itertools import accumulate
from pathlib import Path

from conformance import corpora

Place = tuple[int, int]  # a line and a column


def by_example(build: Path, path: Path) -> set[Place]:
    output = subprocess.check_output([build / "examples" / "typedefs", path], text=True)
    return {(int(line), int(column)) for line, column in re.findall(r":(\d+):(\d+): cast to ", output)}


def by_clang(path: Path) -> set[Place]:
    """The dump is too large to hold, so this takes the first offset after each cast's kind."""
    text = path.read_bytes()
    starts = [0, *accumulate(map(len, text.splitlines(keepends=True)))]
    command = [corpora.program("clang"), "-w", "-fsyntax-only", "-Xclang", "-ast-dump=json", str(path)]
    places = set()
    with subprocess.Popen(command, stdout=subprocess.PIPE) as clang:
        assert clang.stdout
        for row in clang.stdout:
            if row.endswith(b'"CStyleCastExpr",\n'):
                offset = int(
                    next(it for it in clang.stdout if b'"offset"' in it).split(b":")[1].strip(b" ,\n")
                )
                line = bisect_right(starts, offset)
                places.add((line, len(text[starts[line - 1]:offset].decode()) + 1))
    return places


def main() -> int:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "sqlite3.c"
        source = corpora.fetch("c") / "deps/sqlite3/sqlite3.c"
        subprocess.run([corpora.program("clang"), "-E", "-P", source, "-o", path], check=True)
        ours, theirs = by_example(corpora.ROOT / "build", path), by_clang(path)
    print(
        f"{len(ours)} casts, and {len(theirs)} by clang; they differ at {sorted(ours ^ theirs)[:20]}"
    )
    return 0 if theirs and ours == theirs else 1


if __name__ == "__main__":
    sys.exit(main())
