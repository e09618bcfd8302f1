"""The tree that a rewrite means: each match replaced by the replacement's tree, and each hole filled.

Matches inside a hole that is used are rewritten too. One that overlaps an earlier one is not.
"""

from bisect import bisect_left
from collections.abc import Sequence

from conformance.languages.rewrites.dialects import List, among
from conformance.languages.rewrites.draws import Codemod
from conformance.languages.rewrites.matches import Match
from conformance.languages.rewrites.phrases import (
    ANY_READING,
    OPTIONAL_BLOCK,
    OPTIONAL_GROUP,
    Document,
    Literal,
    Parsed,
    Phrase,
)
from conformance.languages.rewrites.places import Places, lacks_list_brackets

# What takes the place of each phrase. Of several that go together, the first gets it all.
_Grafts = dict[Parsed, Sequence[Phrase]]


class Meaning:
    def __init__(
        self, document: Document, places: Places, codemod: Codemod, matches: Sequence[Match]
    ) -> None:
        self._dialect = document.dialect
        self._places = places
        self._replacement = codemod.replacement
        self._rule = codemod.rule
        self._matches = sorted(matches, key=lambda match: (match.span[0], -match.span[1]))
        self._starts = [match.span[0] for match in self._matches]
        self.rewritten: list[Match] = []
        self.breaks_a_list = False  # by leaving it empty, or with an item twice, where it cannot be
        (self.tree,) = self._rewrite([document.root])

    def _rewrite(self, phrases: Sequence[Parsed]) -> list[Phrase]:
        if not phrases:
            return []
        grafts: _Grafts = {}
        done, end = phrases[0].start, phrases[-1].end
        for match in self._matches[bisect_left(self._starts, done):bisect_left(self._starts, end)]:
            if match.span[0] >= done and match.phrases[-1].end <= end:
                done = match.span[1]
                grafts |= _graft(match.phrases, self._replace(match))
        return self._substitute(phrases, grafts)

    def _replace(self, match: Match) -> list[Phrase]:
        self.rewritten.append(match)
        holes = self._replacement.holes
        held = {name: self._rewrite(match.bindings[name]) for name in sorted({hole.name for hole in holes})}
        grafts: _Grafts = {}
        for hole in holes:
            grafts |= _graft(hole.covered, held[hole.name])
        new = self._substitute(self._replacement.roots, grafts)
        rule = self._places.rule_at(match.phrases[0])
        return [Phrase(ANY_READING, new)] if len(new) == 1 and rule != self._rule and ":" in rule else new

    def _substitute(self, phrases: Sequence[Parsed], grafts: _Grafts) -> list[Phrase]:
        changed = {ancestor for phrase in grafts for ancestor in phrase.ancestors()}

        def copy(phrase: Parsed) -> Sequence[Phrase]:
            if phrase in grafts:
                return grafts[phrase]
            if phrase not in changed:
                return [phrase]
            return self._rebuild(phrase, [(child, copy(child)) for child in phrase.children])

        return [new for phrase in phrases for new in copy(phrase)]

    def _rebuild(self, old: Parsed, parts: Sequence[tuple[Parsed, Sequence[Phrase]]]) -> Sequence[Phrase]:
        """`parts` has each old child with what stands for it. Lists get their separators anew."""
        children: list[Phrase] = []
        open_list: List | None = None
        items: list[Phrase] = []
        for child, new in parts:
            if open_list and not child.is_named and among(child.text, self._dialect.separators):
                continue
            if open_list and child.list is not open_list:
                children += self._separated(items, open_list)
                items = []
            open_list = child.list
            if lacks_list_brackets(child):
                children += [Literal("("), *self._placed(child, new), Literal(")")]
            else:
                (items if open_list else children).extend(self._placed(child, new))
        if open_list:
            children += self._separated(items, open_list)
        if among(old.kind, self._dialect.associative) and len(items) < 2:
            return items
        if not children and self._dialect.indented and among(old.kind, "Block"):
            children = [Phrase(OPTIONAL_BLOCK, [])]
        if old.kind == "Stmt.expression" and [child.text for child in children] == [";"]:
            children = []
        # A node that only wrapped what is deleted goes with it.
        return [Phrase(old.kind, children)] if children or not old.parent else []

    def _separated(self, items: Sequence[Phrase], kind: List) -> list[Phrase]:
        repeats = kind.distinct and len({item.text for item in items}) < len(items)
        self.breaks_a_list |= repeats or (kind.required and not items)
        if not kind.separator:
            return list(items)
        parts = [part for item in items for part in (item, Literal(kind.separator))]
        return parts if kind.terminated else parts[:-1]

    def _placed(self, place: Parsed, phrases: Sequence[Phrase]) -> Sequence[Phrase]:
        if len(phrases) == 1 and phrases[0] is place:
            return phrases
        rule = self._places.rule_at(place)
        if not phrases and place.node.field == "init" and place.text.endswith(";"):
            return [Literal(";")]  # it belongs to the loop's header as well
        is_block = self._dialect.block is not None and place.kind == self._dialect.block[0]
        kinds = [(one.children[0] if one.kind == ANY_READING else one).kind for one in phrases]
        loses_block = is_block and kinds != [place.kind]
        if (rule == self._dialect.statement or loses_block) and not place.list:
            return [Phrase(OPTIONAL_BLOCK, phrases)]
        if among(rule, self._dialect.expressions) or lacks_list_brackets(place):
            return [Phrase(OPTIONAL_GROUP, [one]) if self._takes_brackets(one) else one for one in phrases]
        return phrases

    def _takes_brackets(self, phrase: Phrase) -> bool:
        if phrase.kind == ANY_READING:
            return self._takes_brackets(phrase.children[0])
        rule = self._dialect.rule_for(phrase.kind)
        is_expression = rule is not None and among(rule.name, self._dialect.expressions)
        return is_expression and not among(phrase.kind, self._dialect.unbracketed)


def _graft(old: Sequence[Parsed], new: Sequence[Phrase]) -> _Grafts:
    return {phrase: new if phrase is old[0] else () for phrase in old}
