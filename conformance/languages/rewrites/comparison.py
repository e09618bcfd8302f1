"""Compares a meant tree with a parsed one.

The parsed one may have more brackets anywhere, a block where a single statement stands as a body or is
a `return` that must end one, an empty statement for an emptied body, and any separators.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from conformance.languages.rewrites.dialects import Dialect, among
from conformance.languages.rewrites.phrases import (
    ANY_READING,
    OPTIONAL_BLOCK,
    OPTIONAL_GROUP,
    Document,
    Parsed,
    Phrase,
    significant,
)


@dataclass(frozen=True)
class Fault:
    kind: str
    offset: int
    detail: str = ""
    is_in_result: bool = True  # or else the offset is one of the old text


def compare(meant: Phrase, result: Document) -> Fault | None:
    if not result.is_valid:
        diagnostics = result.tree.diagnostics
        if not diagnostics:
            return Fault("the result has no single tree", 0)
        return Fault("the result has no single tree", diagnostics[0].start, diagnostics[0].message)
    return _Comparison(result.dialect).phrases(meant, result.root)


class _Comparison:
    def __init__(self, dialect: Dialect) -> None:
        self.dialect = dialect

    def phrases(self, meant: Phrase, found: Parsed) -> Fault | None:
        if meant.kind == ANY_READING and self._words(meant) == self._words(found):
            return None
        if meant.kind in (OPTIONAL_GROUP, ANY_READING):
            return self.phrases(meant.children[0], found)
        if meant.is_leaf != found.is_leaf and self._words(found) == self._words(meant):
            return None  # a name is read anew in its place
        # Only a typedef tells C's `(T)(x)` from a call, so the grammar has one tree for both.
        if (meant.kind, found.kind) == ("Exp.cast", "Exp.call") and self._words(meant) == self._words(found):
            return None
        if isinstance(meant, Parsed) and self._is_untouched(meant, found):
            return None
        if meant.kind == OPTIONAL_BLOCK:
            if len(meant.children) == 1:
                return self.phrases(meant.children[0], found)
            if not self._is_block(found):
                return _differs(meant, found)
            return self._sequences(meant.children, self._inside(found), found)
        fault = self._nodes(meant, found)
        is_wrapper = among(found.kind, self.dialect.groups) or (self._is_block(found) and not found.list)
        if fault and is_wrapper and len(inside := self._inside(found)) == 1:
            unwrapped = self.phrases(meant, inside[0])
            return fault if unwrapped and meant.kind == found.kind else unwrapped
        return fault

    def _is_untouched(self, meant: Parsed, found: Parsed) -> bool:
        """One text has one tree by one rule, unless its column counts."""
        if meant.kind != found.kind or (text := meant.text) != found.text:
            return False
        return not self.dialect.indented or "\n" not in text or meant.line_before == found.line_before

    def _nodes(self, meant: Phrase, found: Parsed) -> Fault | None:
        if not meant.is_named and not found.is_named:  # a keyword may be spelt in either case
            return None if meant.text.lower() == found.text.lower() else _differs(meant, found)
        synonyms = self.dialect.synonyms
        if synonyms.get(meant.kind, meant.kind) != synonyms.get(found.kind, found.kind):
            return _differs(meant, found)
        if meant.is_leaf:
            return None if meant.text == found.text else _differs(meant, found)
        return self._sequences(self._children(meant), self._children(found), found)

    def _sequences(self, meant: Sequence[Phrase], found: Sequence[Phrase], parent: Parsed) -> Fault | None:
        pending = [phrase for phrase in reversed(found) if isinstance(phrase, Parsed)]
        for phrase in meant:
            if phrase.kind == OPTIONAL_BLOCK and not phrase.children:
                if pending and self._is_empty_statement(pending[-1]):
                    pending.pop()
            elif phrase.kind == ANY_READING and (length := self._dotted_name(phrase, pending)):
                del pending[-length:]
            elif not pending:
                return Fault("the tree lacks a phrase", parent.end, f"{_brief(phrase)} in {parent.kind}")
            else:
                while (inside := self._returning_block(pending[-1])) and self.phrases(phrase, pending[-1]):
                    pending[-1:] = reversed(inside)
                if fault := self.phrases(phrase, pending.pop()):
                    return fault
        if pending:
            return Fault("the tree has a phrase too many", pending[-1].start, _brief(pending[-1]))
        return None

    def _words(self, phrase: Phrase) -> list[str]:
        if phrase.is_leaf:
            return [phrase.text]
        return [word for child in significant(self.dialect, phrase.children) for word in self._words(child)]

    def _dotted_name(self, meant: Phrase, pending: Sequence[Parsed]) -> int:
        """How many of the next leaves spell it, where a name such as `os.path` is a flat list."""
        words = self._words(meant)
        is_dotted = set(words[1::2]) == {"."}
        return len(words) if is_dotted and words == [leaf.text for leaf in pending[::-1][:len(words)]] else 0

    def _children(self, phrase: Phrase) -> list[Phrase]:
        children = significant(self.dialect, phrase.children)
        if not among(phrase.kind, self.dialect.associative):
            return children
        flat = []
        for child in children:
            inner = child
            while inner.kind in (OPTIONAL_GROUP, ANY_READING) or among(inner.kind, self.dialect.groups):
                inner = significant(self.dialect, inner.children)[0]
            flat += self._children(inner) if inner.kind == phrase.kind else [child]
        return flat

    def _inside(self, wrapper: Parsed) -> list[Parsed]:
        return [child for child in wrapper.children if child.is_named]

    def _returning_block(self, phrase: Parsed) -> list[Parsed]:
        """The statements of Lua's `do … return end`, which lets others follow a `return`."""
        inside = self._inside(phrase) if phrase.kind == "Stmt.do" else []
        if len(inside) == 1 and inside[0].kind == "Block":
            inside = self._inside(inside[0])
        return inside if inside and inside[-1].kind == "Return" else []

    def _is_block(self, phrase: Parsed) -> bool:
        return self.dialect.block is not None and phrase.kind == self.dialect.block[0]

    def _is_empty_statement(self, phrase: Parsed) -> bool:
        is_empty_block = self._is_block(phrase) and not self._inside(phrase)
        return is_empty_block or phrase.kind == self.dialect.empty_statement


def _brief(phrase: Phrase) -> str:
    return f"{phrase.kind} `{' '.join(phrase.text.split())[:60]}`"


def _differs(meant: Phrase, found: Parsed) -> Fault:
    return Fault("the tree differs", found.start, f"{_brief(found)} in place of {_brief(meant)}")
