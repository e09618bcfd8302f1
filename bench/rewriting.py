"""What mends add to the cost of a rewrite."""

from collections.abc import Iterator

from bench.context import Context
from bench.report import Row, at_most, milliseconds
from bench.runner import Command, fastest

MATCHES = 2000
ROUNDS = 20


def brackets(context: Context, _language: str) -> Iterator[Row]:
    def rewrite(name: str, argument: str) -> Command:
        line = ", ".join([f"twice({argument})"] * MATCHES)
        path = context.runner.write(name, f"x = [{line}]\n".encode())
        return [context.runner.coppice, "rewrite", "-g", "python", "twice($A)", "$A * 2", path]

    mended, plain = fastest([rewrite("sums", "a + b"), rewrite("products", "a * b")], ROUNDS, "cpu")
    yield Row(
        f"Rewriting {MATCHES:,} matches on one line that need brackets",
        milliseconds(mended),
        f"that need none: {milliseconds(plain)}",
        mended / plain,
        at_most(1.5),
    )
