"""The test's own trees. One that was parsed is copied by need, so the cost follows what is looked at."""

from collections.abc import Iterator, Sequence
from functools import cache, cached_property

import coppice

from conformance.languages.rewrites.dialects import Dialect, List, among

# What a meant tree holds where the text may need brackets or a block, but does not have to have them.
OPTIONAL_GROUP = "(group)"
OPTIONAL_BLOCK = "(block)"
# A replacement at a place of another rule than it was drawn for, which may read its words in its own way.
ANY_READING = "(any reading)"


class Phrase:
    """A node or a leaf. One that is built may be shared between parents."""

    is_named = True
    is_leaf = False

    def __init__(self, kind: str, children: Sequence["Phrase"]) -> None:
        self.kind = kind
        self._children = children
        self.size: int = sum(child.size + 1 for child in children)  # about the bytes of its text

    @property
    def children(self) -> Sequence["Phrase"]:
        return self._children

    @property
    def text(self) -> str:
        return " ".join(child.text for child in self.children)


class Literal(Phrase):
    is_named = False
    is_leaf = True

    def __init__(self, text: str) -> None:
        super().__init__(text, ())

    @property
    def text(self) -> str:
        return self.kind


class Parsed(Phrase):
    """A phrase of a document. Line breaks are no leaves here, and a node without leaves is left out."""

    def __init__(self, document: "Document", node: coppice.Node, parent: "Parsed | None") -> None:
        self.document = document
        self.node = node
        self.parent = parent
        self.kind = node.kind if parent else "File"
        self.is_named = node.is_named
        self.is_leaf = node.is_leaf and parent is not None
        self.start = node.start
        self.end_with_line = node.end
        self.size = self.end_with_line - self.start

    @cached_property
    def children(self) -> Sequence["Parsed"]:
        if self.is_leaf:
            return ()
        found = []
        pending = self.node.all_children[::-1] if self.parent else [self.node]
        while pending:
            child = Parsed(self.document, pending.pop(), self)
            if not child.is_leaf and among(child.kind, self.document.dialect.dissolved):
                pending += child.node.all_children[::-1]
            elif child.size and (child.is_named or child.node.text.replace("\\\n", "").strip()):
                found.append(child)
        return found

    @cached_property
    def end(self) -> int:
        ends_line = self.document.data[self.end_with_line - 1:self.end_with_line].isspace()
        return self.children[-1].end if ends_line and self.children else self.end_with_line

    @property
    def text(self) -> str:
        return self.document.data[self.start:self.end].decode()

    @property
    def line_before(self) -> bytes:
        data = self.document.data
        return data[data.rfind(b"\n", 0, self.start) + 1:self.start]

    @cached_property
    def list(self) -> List | None:
        """The list of which this is an item."""
        if not self.parent or not self.is_named:
            return None
        return self.document.dialect.list_for(self.parent.kind, self.node.field, self.kind)

    @property
    def siblings(self) -> Sequence["Parsed"]:
        return self.parent.children if self.parent else (self,)

    def ancestors(self) -> Iterator["Parsed"]:
        ancestor = self.parent
        while ancestor:
            yield ancestor
            ancestor = ancestor.parent

    def walk(self) -> Iterator["Parsed"]:
        pending = [self]
        while pending:
            phrase = pending.pop()
            yield phrase
            pending += phrase.children[::-1]


@cache
def grammar_of(dialect: Dialect) -> coppice.Grammar:
    return coppice.Grammar.bundled(dialect.name)


class Document:
    def __init__(self, dialect: Dialect, text: str) -> None:
        self.dialect = dialect
        self.text = text
        self.data = text.encode()
        self.tree = grammar_of(dialect).parse(text, strict=False)
        self.is_valid = self.tree.status == "ok"

    @cached_property
    def root(self) -> Parsed:
        assert self.tree.root is not None
        return Parsed(self, self.tree.root, None)

    @cached_property
    def comments(self) -> list[coppice.Comment]:
        return self.tree.comments

    @cached_property
    def starting_at(self) -> dict[int, list[Parsed]]:
        """Named phrases by their start, outer ones first."""
        index: dict[int, list[Parsed]] = {}
        for phrase in self.root.walk():
            if phrase.is_named and phrase.parent:
                index.setdefault(phrase.start, []).append(phrase)
        return index

    def edited(self, edits: Sequence[tuple[int, int, str]]) -> "Document":
        pieces = []
        done = 0
        for start, end, text in edits:
            if not done <= start <= end <= len(self.data):
                raise ValueError(f"the edit of bytes {start} to {end} is out of order")
            pieces += [self.data[done:start].decode(), text]
            done = end
        return Document(self.dialect, "".join(pieces) + self.data[done:].decode())


def significant(dialect: Dialect, phrases: Sequence[Phrase]) -> list[Phrase]:
    """Without separators and parentheses, since the kinds say all that these do."""
    marks = _marks(dialect)
    return [phrase for phrase in phrases if phrase.is_named or phrase.text not in marks]


@cache
def _marks(dialect: Dialect) -> set[str]:
    return {"(", ")", *dialect.separators.split()}
