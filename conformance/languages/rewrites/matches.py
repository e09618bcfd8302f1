"""Finds the phrases that a match of `search` consists of, and works out what each hole holds there."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import cast

from conformance.languages.rewrites.phrases import Document, Parsed, significant
from conformance.languages.rewrites.templates import Hole, Template

Span = tuple[int, int]
Bindings = dict[str, Sequence[Parsed]]


@dataclass(frozen=True, eq=False)
class Match:
    span: Span
    phrases: Sequence[Parsed]
    bindings: Bindings


def locate(document: Document, pattern: Template, span: Span) -> Match | None:
    """None if the text there is not what the pattern was drawn as, but another reading of it."""
    for first in document.starting_at.get(span[0], ()):
        phrases = [first]
        if len(pattern.roots) > 1:
            siblings = _significant(first.siblings)
            phrases = siblings[siblings.index(first):][: len(pattern.roots)]
        bindings: Bindings = {}
        if phrases[-1].end <= span[1] <= phrases[-1].end_with_line:
            if _bind_all(pattern, pattern.roots, phrases, bindings):
                return Match(span, phrases, bindings)
    return None


def _significant(phrases: Sequence[Parsed]) -> list[Parsed]:
    return cast(list[Parsed], significant(phrases[0].document.dialect, phrases)) if phrases else []


def _bind_all(
    pattern: Template, wanted: Sequence[Parsed], found: Sequence[Parsed], bindings: Bindings
) -> bool:
    for position, part in enumerate(wanted):
        hole = pattern.hole_at.get(part)
        if hole and hole.is_list:
            rest = wanted[position + len(hole.covered):]
            return _bind_list(pattern, hole, rest, found[position:], bindings)
        if position == len(found) or not _bind(pattern, part, found[position], bindings):
            return False
    return len(wanted) == len(found)


def _bind_list(
    pattern: Template, hole: Hole, rest: Sequence[Parsed], found: Sequence[Parsed], bindings: Bindings
) -> bool:
    # Of two different lists in a row, each has its own hole.
    after = pattern.hole_at.get(rest[0]) if rest else None
    is_first_of_two = after is not None and after.is_list and after.rule != hole.rule
    least = sum(1 for item in found if is_first_of_two and item.list and item.list.name == hole.rule)
    for count in range(least, len(found) + 1):
        if count and not found[count - 1].list:
            break
        tried = {**bindings, hole.name: found[:count]}
        if _bind_all(pattern, rest, found[count:], tried):
            bindings.update(tried)
            return True
    return False


def _bind(pattern: Template, wanted: Parsed, found: Parsed, bindings: Bindings) -> bool:
    if hole := pattern.hole_at.get(wanted):
        bindings.setdefault(hole.name, [found])
        return found.is_named
    if wanted.is_leaf:
        return found.kind == wanted.kind and (not wanted.is_named or found.text == wanted.text)
    is_block = wanted.kind.startswith("Block.") and found.kind.startswith("Block.")
    return (is_block or found.kind == wanted.kind) and _bind_all(
        pattern, _significant(wanted.children), _significant(found.children), bindings
    )
