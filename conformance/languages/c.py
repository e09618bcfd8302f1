"""C's verdicts are those of `gcc -fsyntax-only`, and its phrases are clang's, on preprocessed files."""

import re
import subprocess
from collections.abc import Iterator, Sequence
from itertools import accumulate
from pathlib import Path
from typing import NamedTuple

from conformance import corpora
from conformance.languages.language import Language, Phrase

_TOKEN = re.compile(
    rb"""(?:u8|[uUL])?(?:"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*') | \.?\d(?:[eEpP][+-]|[\w.])* | [\w$]+
       | \+\+ | -- | \S""",
    re.VERBOSE,
)
# A line of `-ast-dump`. A place leaves out the file and the line where they are those of the last one.
_DUMPED_NODE = re.compile(rb"(?P<branches>[|` -]*)(?P<kind>\w+) 0x\w+ (?:\w+ 0x\w+ )*<(?P<range>[^>]*)>")
_PLACE = re.compile(rb"(?:\bcol|:(?P<line>\d+)):(?P<column>\d+)")
_QUOTED = re.compile(rb""" "(?:\\.|[^"\\])*" | '[^']*' """, re.VERBOSE)  # a type's name may hold a place
_LINE_MARKER = re.compile(rb"^#.*", re.MULTILINE)
# The grammar reads these casts as calls and as arithmetic.
_DOUBTFUL_CAST = re.compile(rb"\(\s*\w+\s*\)\s*[-+*&(]")
_BASIC_CAST = re.compile(rb"\(\s*(?:void|char|short|int|long|float|double|signed|unsigned)\s*\)")

_EXPRESSION = re.compile(r"(?:Expr|Operator|Literal)$")
# Implicit nodes have no text, and a label is a node without its statement here.
_NO_NODE = {"ImplicitValueInitExpr", "InitListExpr", "CaseStmt", "DefaultStmt", "LabelStmt"}


class _Dumped(NamedTuple):
    depth: int
    kind: str
    first: int  # where its first token starts
    last: int  # where its last token starts


def _dump(text: bytes) -> Iterator[_Dumped]:
    line_starts = [0, *accumulate(map(len, text.splitlines(keepends=True)))]
    # clang lacks some of GCC's types and built-ins, and then dumps what it has understood.
    command = [corpora.program("clang"), "-fsyntax-only", "-w", "-ferror-limit=0", "-Xclang", "-ast-dump"]
    dump = subprocess.run([*command, "-x", "c", "-"], input=text, capture_output=True).stdout
    line = 1
    for row in dump.splitlines():
        offsets = []
        for place in _PLACE.finditer(_QUOTED.sub(b"", row)):
            line = int(place["line"] or line)
            offsets.append(line_starts[line - 1] + int(place["column"]) - 1)
        node = _DUMPED_NODE.match(row.replace(b"<stdin>", b"stdin"))
        if node and b"<" not in node["range"]:
            last = offsets[node["range"].count(b",")]
            yield _Dumped(len(node["branches"]), node["kind"].decode(), offsets[0], last)


def _outermost_expressions(nodes: Iterator[_Dumped]) -> Iterator[list[_Dumped]]:
    """Each outermost expression with all that is in it, and each statement outside them alone."""
    group: list[_Dumped] = []
    for node in nodes:
        if group and node.depth > group[0].depth:
            group.append(node)
            continue
        yield group
        group = [node] if _EXPRESSION.search(node.kind) else []
        if node.kind.endswith("Stmt"):
            yield [node]
    yield group


def _is_doubtful(node: _Dumped, text: bytes) -> bool:
    if node.kind != "CStyleCastExpr":
        return False
    return bool(_DOUBTFUL_CAST.match(text, node.first)) and not _BASIC_CAST.match(text, node.first)


def _phrases(path: Path) -> Iterator[Phrase]:
    text = _LINE_MARKER.sub(lambda marker: b" " * len(marker[0]), path.read_bytes())
    for group in _outermost_expressions(_dump(text)):
        if any(_is_doubtful(node, text) for node in group):
            continue
        for node in group:
            last = _TOKEN.match(text, node.last)
            is_phrase = node.kind.endswith("Stmt") or _EXPRESSION.search(node.kind)
            if last and is_phrase and node.kind not in _NO_NODE:
                # clang ends most statements before their `;`.
                end = last.end()
                if node.kind.endswith("Stmt") and last[0] != b";" and not _ends_in_block(node, last[0]):
                    end = text.index(b";", end) + 1
                yield Phrase(node.kind, node.first, end)


def _ends_in_block(statement: _Dumped, last_token: bytes) -> bool:
    return last_token == b"}" and statement.kind != "ReturnStmt"


class C(Language):
    def corpus(self) -> list[Path]:
        return corpora.files("c", "glibc")

    def accepts(self, files: Sequence[Path]) -> list[bool]:
        command = [corpora.program("gcc"), "-fsyntax-only", "-w"]
        return [subprocess.run([*command, path], capture_output=True).returncode == 0 for path in files]

    def phrases(self, files: Sequence[Path]) -> list[list[Phrase]]:
        return [list(_phrases(path)) for path in files]


LANGUAGE = C()
