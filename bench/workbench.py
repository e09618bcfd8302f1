"""What a grammar's author waits for: lazy tables, an edit, a selection, and grammars of a hard shape."""

from collections.abc import Iterator

from bench.command import JAVA
from bench.context import Context
from bench.report import Row, at_most, milliseconds
from bench.runner import fastest, run
from conformance import hard_grammars


def tables(context: Context, _language: str) -> Iterator[Row]:
    output = run([context.runner.program, "workbench", JAVA / "java.cop", JAVA / "example.java"])
    figures = {name: float(value) for name, value in map(str.split, output.splitlines())}
    lazy, every = figures["lazy_states"], figures["all_states"]
    yield Row(
        "States that a small Java file builds",
        f"{lazy:,.0f}",
        f"all: {every:,.0f}",
        lazy / every,
        at_most(1 / 3),
    )
    whole = figures["whole_table"]
    for measure, seconds, target in [
        ("The next parse after a statement rule changes", figures["next_parse"], at_most(0.2)),
        (
            "The same, with reading and lowering the changed grammar",
            figures["edit"] + figures["next_parse"],
            None,
        ),
        ("A new selection and its first parse", figures["selection"], at_most(0.1)),
    ]:
        yield Row(
            measure, milliseconds(seconds), f"the whole table: {milliseconds(whole)}", seconds / whole, target
        )


def hard_shapes(context: Context, _language: str) -> Iterator[Row]:
    runner = context.runner
    for title, (grammar, text) in {
        "an exponential table": hard_grammars.EXPONENTIAL_TABLE,
        "500 case-blind keywords": hard_grammars.MANY_KEYWORDS,
        "30 optional clauses": hard_grammars.MANY_OPTIONS,
    }.items():
        files = runner.write("hard.cop", grammar.encode()), runner.write("hard.txt", text.encode())
        (seconds,) = fastest([[runner.coppice, "parse", "-g", *files]], 5, "wall")
        yield Row(f"Loading and parsing with {title}, s", milliseconds(seconds), "", seconds, at_most(0.5))
