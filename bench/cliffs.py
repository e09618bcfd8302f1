"""What a grammar pays for a rule that the text does not use."""

from collections.abc import Iterator

from bench.context import Context
from bench.report import Row, at_most, milliseconds
from bench.runner import Command, fastest
from conformance.corpora import fetch

ROUNDS = 7
JAVA = 'import java; start CompilationUnit; extensions "java";\n'
ADDITIONS = {
    "a cycle": 'Stmt = "goto" (Odd?)* ";" -> odd; Odd = "@@";\n',
    "a restriction on the tree": "Exp.post_increment -/- Id;\n",
}


def additions(context: Context, _language: str) -> Iterator[Row]:
    def parse(name: str, addition: str) -> Command:
        grammar = context.runner.write(f"{name}.cop", (JAVA + addition).encode())
        return [context.runner.coppice, "parse", "-j1", "-q", "-g", grammar, fetch("java") / "java.base"]

    commands = [parse(f"java-{i}", addition) for i, addition in enumerate(["", *ADDITIONS.values()])]
    alone, *others = fastest(commands, ROUNDS, "cpu")
    for name, seconds in zip(ADDITIONS, others):
        without = f"without: {milliseconds(alone)}"
        yield Row(f"Java with {name}", milliseconds(seconds), without, seconds / alone, at_most(1.25))
