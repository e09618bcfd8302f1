"""Checks search and rewrite on the Python corpus, against CPython's `ast`.

  search   the matches of five patterns are those that a walk of the tree finds
  rewrite  a random rewrite gives the tree that the substitution means, and has no bracket to spare

Run it as `python3 -m conformance.languages.patterns`. Status: 0 if all are right, 1 if not, 77 if the
corpus cannot be had.
"""

import argparse
import ast
import copy
import json
import random
import re
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path

from conformance import corpora
from conformance.languages.python import LANGUAGE, Source


def _is_call(node: ast.AST, name: str, count: int | None = None) -> bool:
    """A keyword argument is an item of the list too."""
    return (
        isinstance(node, ast.Call)
        and isinstance(node.func, ast.Name)
        and node.func.id == name
        and count in (None, len(node.args) + len(node.keywords))
    )


def _is_none_test(node: ast.AST) -> bool:
    return (
        isinstance(node, ast.Compare)
        and [type(operator) for operator in node.ops] == [ast.Is]
        and ast.dump(node.comparators[0]) == ast.dump(ast.Constant(None))
    )


def _is_append(node: ast.AST) -> bool:
    return isinstance(node, ast.Call) and isinstance(node.func, ast.Attribute) and node.func.attr == "append"


def _is_square(node: ast.AST) -> bool:
    return (
        isinstance(node, ast.BinOp)
        and isinstance(node.op, ast.Mult)
        and ast.dump(node.left) == ast.dump(node.right)
    )


PATTERNS: dict[str, Callable[[ast.AST], bool]] = {
    "isinstance($A, $B)": lambda node: _is_call(node, "isinstance", 2),
    "print($$$ARGS)": lambda node: _is_call(node, "print"),
    "$A is None": _is_none_test,
    "$LIST.append($$$_)": _is_append,
    "$A * $A": _is_square,
}


def check_search(coppice: Path, files: list[Path]) -> bool:
    """CPython 3.11 misplaces parts of f-strings, so a match inside one counts without its place."""
    expected: dict[str, list[tuple[str, int, int]]] = {pattern: [] for pattern in PATTERNS}
    strings: dict[str, list[tuple[int, int]]] = {}
    for path in files:
        source = Source(path.read_bytes())
        nodes = [
            node
            for statement in source.statements
            for node in ast.walk(statement)
            if isinstance(node, ast.expr)
        ]
        inside = {
            id(part)
            for node in nodes
            if isinstance(node, ast.JoinedStr)
            for part in ast.walk(node)
            if part is not node
        }
        strings[str(path)] = [
            source.span(node) for node in nodes if isinstance(node, ast.JoinedStr) and id(node) not in inside
        ]
        for pattern, fits in PATTERNS.items():
            expected[pattern] += [
                (str(path), *((0, 0) if id(node) in inside else source.span(node)))
                for node in nodes
                if fits(node)
            ]
    right = True
    for pattern, wanted in expected.items():
        command: list[str | Path] = [coppice, "search", "--format", "json", "--paths", "-", pattern]
        found = []
        for line in subprocess.run(
            command, input=b"\n".join(map(bytes, files)), capture_output=True
        ).stdout.splitlines():
            match = json.loads(line)
            is_inside = any(start < match["start"] < end for start, end in strings[match["path"]])
            found.append((match["path"], *((0, 0) if is_inside else (match["start"], match["end"]))))
        print(
            f"{pattern}: {len(found)} matches, and {len(wanted)} in ast",
            *sorted(set(found) ^ set(wanted))[:10],
            sep="\n  ",
        )
        right = right and sorted(found) == sorted(wanted)
    return right and any(expected.values())


FORMS = [
    "{} + {}",
    "{} - {}",
    "{} * {}",
    "{} ** {}",
    "-{}",
    "not {}",
    "{} or {}",
    "{} and {}",
    "{} < {}",
    "{} | {}",
    "{} if {} else {}",
    "lambda: {}",
    "{}.name",
    "{}[{}]",
    "g({}, {})",
    "[{}]",
    "await {}",
]


def _draw(dice: random.Random, depth: int, leaves: list[str], calls: float = 0) -> str:
    """With brackets around every part, which `_bare` then cuts down."""
    if depth == 0:
        return dice.choice(leaves)
    form = "f({}, {})" if dice.random() < calls else dice.choice(FORMS)
    return form.format(
        *(f"({_draw(dice, dice.randrange(depth), leaves, calls)})" for _ in range(form.count("{}")))
    )


def _bare(text: str) -> str:
    """With the fewest brackets, unless `ast.unparse` leaves out too many, as it does around some lambdas."""
    bare = ast.unparse(ast.parse(text))
    try:
        return bare if ast.dump(ast.parse(bare)) == ast.dump(ast.parse(text)) else text
    except SyntaxError:
        return text


class _Substitution(ast.NodeTransformer):
    def __init__(self, replacement: str) -> None:
        self.replacement = ast.parse(replacement, mode="eval").body
        self.holes: dict[str, ast.expr] = {}

    def visit_Name(self, node: ast.Name) -> ast.expr:
        return self.holes.get(node.id, node)

    def visit_Call(self, node: ast.Call) -> ast.AST:
        self.generic_visit(node)
        if not _is_call(node, "f"):
            return node
        inner = _Substitution("0")
        inner.holes = dict(zip("AB", node.args))
        result: ast.AST = inner.visit(copy.deepcopy(self.replacement))
        return result


def _meaning(tree: ast.AST) -> str:
    """CPython makes one node of `a or b or c`, which is two here."""
    for node in ast.walk(tree):
        while (
            isinstance(node, ast.BoolOp)
            and isinstance(first := node.values[0], ast.BoolOp)
            and ast.dump(first.op) == ast.dump(node.op)
        ):
            node.values[:1] = first.values
    return ast.dump(tree)


def check_rewrite(coppice: Path, count: int) -> bool:
    dice = random.Random(1)
    wrong = wasteful = total = 0
    for _ in range(count):
        replacement = _bare(_draw(dice, 2, ["A", "B", "A", "B", "z"]))
        lines = [_bare(f"x = {_draw(dice, 4, ['a', 'b', 'c'], 0.4)}") for _ in range(20)]
        holed = replacement.replace("A", "$A").replace("B", "$B")
        command: list[str | Path] = [coppice, "rewrite", "--write", "-g", "python", "--", "f($A, $B)", holed]
        result = subprocess.run(command, input="\n".join(lines), capture_output=True, text=True)
        for line, found in zip(lines, result.stdout.splitlines() or ["refused"] * len(lines), strict=True):
            meant = _Substitution(replacement).visit(ast.parse(line))
            wanted = ast.unparse(meant)
            is_wrong = _meaning(ast.parse(found)) != _meaning(meant)
            # Brackets that the text or the replacement had all stay.
            had_brackets = re.search(r"(?<![fg])\(", line + " " + replacement)
            is_wasteful = not had_brackets and found.count("(") > _bare(found).count("(") == wanted.count("(")
            if (is_wrong or is_wasteful) and wrong + wasteful < 10:
                print(f"{line}   by   {holed}\n  gives {found}\n  means {wanted}\n{result.stderr[:300]}")
            wrong, wasteful, total = wrong + is_wrong, wasteful + is_wasteful, total + 1
    print(f"{total} expressions: {wrong} with a wrong tree, {wasteful} with brackets to spare")
    return wrong + wasteful == 0


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("check", choices=("search", "rewrite"))
    parser.add_argument(
        "--sample", type=int, metavar="N", help="files to search (all), or replacements to draw (500)"
    )
    parser.add_argument("--coppice", type=Path, default=Path("build/coppice"), metavar="BINARY")
    options = parser.parse_args()
    if options.check == "rewrite":
        return 0 if check_rewrite(options.coppice, options.sample or 500) else 1
    try:
        files = LANGUAGE.corpus()
    except corpora.Unavailable as error:
        print(f"skipped: {error}", file=sys.stderr)
        return corpora.SKIPPED
    files = random.Random(1).sample(files, options.sample or len(files))
    return (
        0
        if check_search(options.coppice, [path for path, ok in zip(files, LANGUAGE.accepts(files)) if ok])
        else 1
    )


if __name__ == "__main__":
    sys.exit(main())
