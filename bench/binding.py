"""A parse through the Python package, against the same in C++."""

import importlib
import sys
import time
from collections.abc import Iterator

from bench.context import Context
from bench.corpus import sample
from bench.report import Row, at_most, milliseconds
from bench.runner import Job

BYTES = 8_000_000
TURNS, ROUNDS = 5, 3


def python(context: Context, language: str) -> Iterator[Row]:
    sys.path.insert(0, str(context.runner.build / "python"))
    grammar = importlib.import_module("coppice").Grammar.bundled(language)
    files = sample(context.corpus(language).files, BYTES)
    texts = [path.read_bytes() for path in files]

    def from_python() -> float:
        start = time.thread_time()
        for text in texts:
            grammar.parse(text)
        return time.thread_time() - start

    turns = [
        (
            min(from_python() for _ in range(ROUNDS)),
            context.runner.time([Job("coppice", language, files)], ROUNDS)[0].seconds,
        )
        for _ in range(TURNS)
    ]
    ours, theirs = min(turn[0] for turn in turns), min(turn[1] for turn in turns)
    yield Row(
        "Parsing Java files from Python",
        milliseconds(ours),
        f"from C++: {milliseconds(theirs)}",
        ours / theirs,
        at_most(1.1),
    )
