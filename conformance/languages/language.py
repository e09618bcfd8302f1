"""What the comparisons need to know about a language: its corpus, and its reference parser's answers.

The module NAME.py defines one subclass of Language, as `LANGUAGE = Subclass()`. Every method takes
a batch of files and answers in the same order, so a reference that starts slowly starts seldom.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple

Span = tuple[int, int]  # byte offsets, the end excluded
Node = dict[str, Any]  # as `coppice parse --format json` prints it


class Phrase(NamedTuple):
    """An expression or a statement of the reference's tree, with offsets into the UTF-8 text."""

    kind: str
    start: int
    end: int


def walk(tree: Node) -> Iterator[Node]:
    """Every node, parents first, in text order."""
    pending = [tree]
    while pending:
        node = pending.pop()
        yield node
        pending.extend(reversed(node.get("children", ())))


class Language(ABC):
    @abstractmethod
    def corpus(self) -> list[Path]:
        """Real files, in a fixed order. Those that the reference refuses are left out later."""

    @abstractmethod
    def accepts(self, files: Sequence[Path]) -> list[bool]:
        """The reference's verdict on each file."""

    def tokens(self, files: Sequence[Path]) -> list[list[Span]]:
        """Where the tokens are in the bytes of each valid file. Needed for `mutants`."""
        raise NotImplementedError("this language's reference gives no tokens")

    def phrases(self, files: Sequence[Path]) -> list[list[Phrase]]:
        """The phrases of each valid file, each of which must be a node here. Needed for `spans`."""
        raise NotImplementedError("this language's reference gives no tree")

    def tree_differences(self, phrases: Sequence[Phrase], tree: Node) -> list[Phrase]:
        """The phrases that `tree` gets wrong. Where all spans agree, so does their nesting."""
        spans = {(node["start"], node["end"]) for node in walk(tree)}
        return [phrase for phrase in phrases if (phrase.start, phrase.end) not in spans]
