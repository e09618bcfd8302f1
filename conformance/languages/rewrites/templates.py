"""A pattern or replacement: phrases of a document, with holes in place of some of their parts."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from conformance.languages.rewrites.phrases import Parsed


@dataclass(frozen=True)
class Hole:
    name: str
    rule: str  # for a list hole, the name of the list
    covered: Sequence[Parsed]
    is_list: bool = False

    def __str__(self) -> str:
        return ("$$$" if self.is_list else "$") + self.name


@dataclass(frozen=True)
class Template:
    roots: Sequence[Parsed]
    holes: Sequence[Hole] = ()
    joiner: str = "\n"  # between the roots
    keeps_comments: bool = False

    @cached_property
    def hole_at(self) -> dict[Parsed, Hole]:
        """By each phrase that is covered."""
        return {phrase: hole for hole in self.holes for phrase in hole.covered}

    @cached_property
    def text(self) -> str:
        return self.joiner.join(map(self._spell, self.roots))

    def has_words_of_its_own(self) -> bool:
        return all(any(isinstance(part, Parsed) for part in self._parts(root)) for root in self.roots)

    def _parts(self, phrase: Parsed) -> Iterator[Parsed | Hole]:
        """Leaves and holes."""
        if hole := self.hole_at.get(phrase):
            yield hole
        elif phrase.is_leaf:
            yield phrase
        else:
            done = 0
            for child in phrase.children:
                if child.start >= done:
                    yield from self._parts(child)
                    done = self.hole_at[child].covered[-1].end if child in self.hole_at else 0

    def _spell(self, root: Parsed) -> str:
        """As the document has it, moved to the left margin."""
        margin = len(root.line_before) - len(root.line_before.lstrip())
        text = ""
        done = root.start
        follows_hole = False
        for part in self._parts(root):
            is_hole = isinstance(part, Hole)
            covered = part.covered if isinstance(part, Hole) else [part]
            word = part.text.replace("$", "\\$") if isinstance(part, Parsed) else str(part)
            gap = self._gap(root.document.data[done:covered[0].start].decode(), margin)
            if not gap and (is_hole or follows_hole) and re.fullmatch(r"[\w\\][\w$]", text[-1:] + word[0]):
                gap = " "
            text += gap + word
            done, follows_hole = covered[-1].end, is_hole
        return text

    def _gap(self, layout: str, margin: int) -> str:
        comments = self.roots[0].document.comments
        has_directive = "#" in layout and any(comment.kind == "Directive" for comment in comments)
        if layout.replace("\\\n", "").strip() and (has_directive or not self.keeps_comments):
            last_line = layout.rpartition("\n")[2]
            layout = "\n" + last_line[: len(last_line) - len(last_line.lstrip())] if "\n" in layout else " "
        return re.sub(rf"\n[ \t]{{0,{margin}}}", "\n", layout) if "\n" in layout else layout
