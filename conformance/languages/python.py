"""Python's reference is `ast.parse` of the interpreter that runs the comparison, 3.11 or later."""

import ast
import io
import sys
import tokenize
import warnings
from collections.abc import Iterator, Sequence
from itertools import accumulate
from pathlib import Path

from conformance import corpora
from conformance.languages.language import Language, Node, Phrase, Span, walk

_BLOCK_FIELDS = ("body", "orelse", "finalbody")
# Before 3.12, CPython finds the expressions of an f-string again by a search, which can go wrong.
_EXACT_IN_FSTRINGS = sys.version_info >= (3, 12)


def _parse(source: bytes) -> ast.Module | None:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        try:
            return ast.parse(source)
        except (SyntaxError, ValueError):
            return None


def _encoding(data: bytes) -> str:
    # Only the comments of the first lines matter, and detect_encoding wants them in UTF-8.
    lines = (line.decode(errors="replace").encode() for line in data.splitlines(keepends=True))
    return tokenize.detect_encoding(lambda: next(lines, b""))[0]


def _line_starts(data: bytes) -> list[int]:
    return [0, *accumulate(map(len, data.splitlines(keepends=True)))]


def _tokens(data: bytes) -> list[Span]:
    encoding = _encoding(data)
    lines = io.StringIO(data.decode(encoding), newline="").readlines()
    starts = _line_starts(data)

    def offset(row: int, column: int) -> int:
        # Only the first line has the byte-order mark, which "utf-8-sig" writes each time.
        before = lines[row - 1][:column].encode(encoding if row == 1 else encoding.removesuffix("-sig"))
        return starts[row - 1] + len(before)

    return [
        (offset(*token.start), offset(*token.end))
        for token in tokenize.generate_tokens(iter(lines).__next__)
        if token.string.strip() and token.type != tokenize.COMMENT
    ]


def _last_simple_statement(statement: ast.stmt) -> ast.stmt:
    while True:
        inner = list(_statement_children(statement))
        if not inner:
            return statement
        statement = inner[-1]


def _statement_children(statement: ast.stmt) -> Iterator[ast.stmt]:
    for child in ast.iter_child_nodes(statement):
        if isinstance(child, ast.stmt):
            yield child
        elif isinstance(child, (ast.ExceptHandler, ast.match_case)):
            yield from child.body


class Source:
    """A valid file, and its phrases. A statement or block ends with its last simple statement."""

    def __init__(self, data: bytes) -> None:
        self.text = data.decode(_encoding(data)).encode()
        self.starts = _line_starts(self.text)
        module = _parse(data)
        self.statements = module.body if module else []

    def phrases(self) -> Iterator[Phrase]:
        pending: list[ast.AST] = list(self.statements)
        while pending:
            node = pending.pop()
            if isinstance(node, ast.stmt):
                yield Phrase("statement", *self.extent([node]))
            elif isinstance(node, (ast.expr, ast.pattern)):
                yield Phrase(type(node).__name__, *self.span(node))
            if isinstance(node, (ast.stmt, ast.ExceptHandler, ast.match_case)):
                yield from self.blocks(node)
            if isinstance(node, ast.JoinedStr):
                pending.extend(self.interpolated(node))
            else:
                pending.extend(ast.iter_child_nodes(node))

    def span(self, node: ast.stmt | ast.expr | ast.pattern) -> Span:
        assert node.end_lineno is not None and node.end_col_offset is not None
        start = self.starts[node.lineno - 1] + node.col_offset
        return start, self.starts[node.end_lineno - 1] + node.end_col_offset

    def extent(self, statements: Sequence[ast.stmt]) -> Span:
        start = self.span(statements[0])[0]
        if decorators := getattr(statements[0], "decorator_list", None):
            start = self.text.rindex(b"@", 0, self.span(decorators[0])[0])
        return start, self.span(_last_simple_statement(statements[-1]))[1]

    def blocks(self, node: ast.AST) -> Iterator[Phrase]:
        for field in _BLOCK_FIELDS:
            block = getattr(node, field, None)
            if block and not self.is_elif(block[0]):
                yield Phrase("block", *self.extent(block))

    def is_elif(self, statement: ast.stmt) -> bool:
        return isinstance(statement, ast.If) and self.text.startswith(b"elif", self.span(statement)[0])

    def interpolated(self, string: ast.JoinedStr) -> Iterator[ast.expr]:
        """The expressions in an f-string. Its pieces of text are values, which CPython merges."""
        for part in string.values:
            if isinstance(part, ast.FormattedValue):
                if _EXACT_IN_FSTRINGS or self.is_in_place(part.value):
                    yield part.value
                if isinstance(part.format_spec, ast.JoinedStr):
                    yield from self.interpolated(part.format_spec)

    def is_in_place(self, expression: ast.expr) -> bool:
        """Whether the text at the expression's span is that expression."""
        start, end = self.span(expression)
        again = _parse(b"(" + self.text[start:end] + b")")
        return again is not None and list(map(ast.dump, again.body)) == [ast.dump(ast.Expr(expression))]


def _statements_and_blocks(tree: Node) -> set[Phrase]:
    """In CPython's terms: without the last line break, and an `elif` holds the rest of its chain."""
    found: set[Phrase] = set()
    ends: dict[int, int] = {}  # by a node's id, the end of the last simple statement in it
    for node in reversed(list(walk(tree))):
        children = node.get("children", ())
        inner = [ends[id(child)] for child in children if id(child) in ends]
        is_statement = node["kind"].startswith("Stmt.")
        if not inner and not is_statement:
            continue
        end = ends[id(node)] = inner[-1] if inner else node["end"]
        if is_statement:
            headers = [node, *(child for child in children if child["kind"] == "Elif")]
            found.update(Phrase("statement", header["start"], end) for header in headers)
        elif node["kind"].startswith("Block"):
            found.add(Phrase("block", children[0]["start"], end))
    return found


class Python(Language):
    def corpus(self) -> list[Path]:
        return corpora.files("python", "django")

    def accepts(self, files: Sequence[Path]) -> list[bool]:
        return [_parse(path.read_bytes()) is not None for path in files]

    def tokens(self, files: Sequence[Path]) -> list[list[Span]]:
        return [_tokens(path.read_bytes()) for path in files]

    def phrases(self, files: Sequence[Path]) -> list[list[Phrase]]:
        return [list(Source(path.read_bytes()).phrases()) for path in files]

    def tree_differences(self, phrases: Sequence[Phrase], tree: Node) -> list[Phrase]:
        nested = _statements_and_blocks(tree)
        spans = {(node["start"], node["end"]) for node in walk(tree)}
        return [
            phrase
            for phrase in phrases
            if not (phrase in nested if phrase.kind in ("statement", "block") else phrase[1:] in spans)
        ]


LANGUAGE = Python()
