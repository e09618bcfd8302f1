"""The files of each language, and excerpts of them that are small enough to rewrite thousands of times."""

import random
from pathlib import Path

from conformance import corpora
from conformance.languages.rewrites.dialects import Dialect
from conformance.languages.rewrites.phrases import Document, Parsed, grammar_of

EXCERPT_BYTES = 3000


def collections(dialect: Dialect, suites: Path) -> list[list[Path]]:
    """Each collection is drawn from as often as any other, however many files it has."""
    if dialect.name == "coppice":
        folders = ("grammars", "conformance/cases", "docs/examples")
        return [sorted(path for folder in folders for path in (corpora.ROOT / folder).rglob("*.cop"))]
    found = [corpora.of_language(dialect.name, suites)]
    if dialect.name == "c":  # the preprocessor has left no comment or directive in SQLite
        found.append(corpora.files("gnulib"))
    if dialect.name == "json":  # the tables are flat
        found.append(sorted(corpora.fetch("json").rglob("schema-*.json")))
    return found


def read(dialect: Dialect, path: Path) -> Document | None:
    """None unless the file has exactly one tree."""
    tree = grammar_of(dialect).parse_file(path, strict=False)
    return Document(dialect, tree.text) if tree.status == "ok" else None


def excerpt(document: Document, dice: random.Random) -> Document:
    """Cuts the longest list down to a window of its items, over and over."""
    while len(document.data) > 2 * EXCERPT_BYTES and (items := _longest_list(document.root)):
        first = last = dice.randrange(len(items))
        while last + 1 < len(items) and items[last + 1].end - items[first].start < EXCERPT_BYTES:
            last += 1
        while first > 0 and items[last].end - items[first - 1].start < EXCERPT_BYTES:
            first -= 1
        cuts = [(items[0].start, items[first].start, ""), (items[last].end, items[-1].end, "")]
        shorter = document.edited(cuts)
        if not shorter.is_valid or len(shorter.data) == len(document.data):
            break
        document = shorter
    return document


def _longest_list(phrase: Parsed) -> list[Parsed]:
    while phrase.children:
        largest = max(phrase.children, key=lambda child: child.size)
        items = [child for child in phrase.children if child.list and child.list is largest.list]
        if len(items) > 1 and items[-1].end - items[0].start > EXCERPT_BYTES:
            return items
        phrase = largest
    return []
