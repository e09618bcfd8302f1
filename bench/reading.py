"""What it costs to use a tree: a walk of all its nodes, and its comments."""

from collections.abc import Iterator
from typing import NamedTuple

from bench.context import Context
from bench.corpus import sample
from bench.report import TITLES, Row, at_least, at_most, milliseconds
from bench.runner import run

READ_BYTES = 4_000_000


class Costs(NamedTuple):
    parse: float
    walk: float
    cursor_walk: float
    comments: float


def reading(context: Context, language: str) -> Iterator[Row]:
    listing = context.runner.listing(sample(context.corpus(language).files, READ_BYTES))
    parsers = ["coppice"] if language == "pascal" else ["coppice", "tree-sitter"]
    lines = run([context.runner.program, "read", language, listing, *parsers]).splitlines()
    ours, *peers = [Costs(*map(float, line.split())) for line in lines]
    title = TITLES[language]
    for what, seconds, target in (("A walk of all nodes", ours.walk, at_most(0.3)),
                                  ("The same with a cursor", ours.cursor_walk, None),
                                  ("Listing the comments", ours.comments, at_most(0.5))):
        yield Row(f"{what}, {title}", milliseconds(seconds), f"the parse: {milliseconds(ours.parse)}",
                  seconds / ours.parse, target)
    for theirs in peers:
        our_total, their_total = (side.parse + side.walk for side in (ours, theirs))
        yield Row(f"Speed of parsing and walking, {title}", milliseconds(our_total),
                  f"tree-sitter: {milliseconds(their_total)}", their_total / our_total, at_least(15))
