"""Draws codemods from a document, as an author would mean them.

The replacement is a phrase of the pattern's rule, and a hole goes where a phrase of its rule stood. Nothing
here asks whether the plain text would do, or what the rewriter makes of it.
"""

import random
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import takewhile
from string import ascii_uppercase

from conformance.languages.rewrites.dialects import among
from conformance.languages.rewrites.phrases import Document, Parsed, significant
from conformance.languages.rewrites.places import Places, lacks_list_brackets
from conformance.languages.rewrites.templates import Hole, Template

LONGEST_TEMPLATE = 400
_LARGE_PHRASE = 100  # bytes; the larger parts of a template nearly always become holes


@dataclass(frozen=True)
class Codemod:
    change: str
    rule: str
    pattern: Template
    replacement: Template


class Author:
    def __init__(self, document: Document) -> None:
        self.dialect = document.dialect
        self.places = Places()
        self._by_rule: dict[str, list[Parsed]] = defaultdict(list)
        phrases = list(self._drawable(document.root))
        for phrase in phrases:
            self._by_rule[self.places.rule_at(phrase)].append(phrase)
        statements = self._by_rule[self.dialect.statement]
        nodes = [phrase for phrase in phrases if not phrase.is_leaf]
        # For each change: its weight, where it may be made, and how its replacement is drawn.
        self._changes: dict[str, tuple[int, list[Parsed], Callable[[Template, str], Template]]] = {
            "replace a phrase": (5, nodes, self._another),
            "replace a leaf": (1, [phrase for phrase in phrases if phrase.is_leaf], self._another),
            "replace a statement": (3, statements, self._another),
            "shuffle the holes": (3, nodes, self._shuffled),
            "one statement to several": (3, statements, self._several),
            "two statements to one": (1, [one for one in statements if _next_item(one)], self._another),
            "delete a statement": (2, statements, self._nothing),
            "delete an item": (2, [phrase for phrase in phrases if _is_deletable(phrase)], self._nothing),
        }
        self._dice = random.Random()

    def draw(self, seed: str) -> Codemod | None:
        """None if this seed makes nothing of a handy size."""
        self._dice.seed(seed)
        weights = [weight for weight, _, _ in self._changes.values()]
        (change,) = self._dice.choices(list(self._changes), weights)
        _, sites, draw_replacement = self._changes[change]
        if not sites:
            return None
        site = self._dice.choice(sites)
        rule = self.places.rule_at(site)
        pattern = self._pattern([site, *_next_item(site)] if change == "two statements to one" else [site])
        if not pattern.has_words_of_its_own() or len(pattern.text) > LONGEST_TEMPLATE:
            return None
        replacement = draw_replacement(pattern, rule)
        if replacement.text == pattern.text or len(replacement.text) > LONGEST_TEMPLATE:
            return None
        if any(among(root.kind, self.dialect.reads_as_items) for root in replacement.roots):
            return None
        return Codemod(change, rule, pattern, replacement)

    def _drawable(self, parent: Parsed) -> Iterator[Parsed]:
        for child in parent.children:
            if child.is_named and not among(child.kind, self.dialect.fragments):
                yield child
            if not among(child.kind, self.dialect.atoms):
                yield from self._drawable(child)

    def _pattern(self, roots: Sequence[Parsed]) -> Template:
        chance = self._dice.choice((0.15, 0.4, 0.7))
        names: dict[tuple[str, str], str] = {}

        def name_for(spot: Hole) -> str | None:
            size = spot.covered[-1].end - spot.covered[0].start
            if self._dice.random() > (0.9 if size > _LARGE_PHRASE else chance) or len(names) == 26:
                return None
            # Equal parts share a name, and so must be equal in a match.
            key = (spot.rule, str(len(names)) if spot.is_list else spot.covered[0].text)
            return names.setdefault(key, ascii_uppercase[len(names)])

        holes = [hole for root in roots for hole in self._holes(root, name_for)]
        return Template(roots, holes, self._joiner(roots), keeps_comments=self._dice.random() < 0.2)

    def _another(self, pattern: Template, rule: str) -> Template:
        if self._dice.random() < 0.1:  # only what a hole holds
            wanted = (rule, "statements") if rule == self.dialect.statement else (rule,)
            if holes := [hole for hole in pattern.holes if hole.rule in wanted]:
                root = pattern.roots[0]
                return Template([root], [replace(self._dice.choice(holes), covered=[root])])
        tries = [self._filled([self._dice.choice(self._by_rule[rule])], pattern) for _ in range(3)]
        return max(tries, key=lambda tried: (len(tried.text) <= LONGEST_TEMPLATE, bool(tried.holes)))

    def _shuffled(self, pattern: Template, _: str) -> Template:
        holes = [replace(hole, name=self._dice.choice(_names(pattern, hole.rule))) for hole in pattern.holes]
        return replace(pattern, holes=holes)

    def _several(self, pattern: Template, rule: str) -> Template:
        statements = self._by_rule[rule]
        roots: list[Parsed] = []
        for root in self._dice.sample(statements, min(len(statements), self._dice.choice((2, 2, 3)))):
            if not any(root in other.ancestors() or other in root.ancestors() for other in roots):
                roots.append(root)
        return self._filled(roots, pattern)

    def _nothing(self, _: Template, __: str) -> Template:
        return Template([])

    def _filled(self, roots: Sequence[Parsed], pattern: Template) -> Template:
        """Any of the pattern's holes may be used in any order, more than once, or not at all."""

        def name_for(spot: Hole) -> str | None:
            fitting = _names(pattern, spot.rule)
            return self._dice.choice(fitting) if fitting and self._dice.random() < 0.6 else None

        holes = [hole for root in roots for hole in self._holes(root, name_for)]
        return Template(roots, holes, self._joiner(roots), keeps_comments=self._dice.random() < 0.3)

    def _joiner(self, roots: Sequence[Parsed]) -> str:
        if self.dialect.indented:
            is_simple = not any(among(part.kind, "Block") for root in roots for part in root.walk())
            return self._dice.choice(("\n", "\n", "; ")) if is_simple else "\n"
        # A bracket could continue the statement before it.
        needs_stop = among(";", self.dialect.separators) and any(root.text[0] == "(" for root in roots)
        return (";" if needs_stop else self.dialect.between_statements) + self._dice.choice("\n\n ")

    def _holes(self, parent: Parsed, name_for: Callable[[Hole], str | None]) -> Iterator[Hole]:
        """Offers the spots below `parent` from the top down: a stretch of each list, then single phrases."""
        if among(parent.kind, self.dialect.atoms):
            return
        free = [child for child in parent.children if child.is_named]
        for items in self._lists(parent):
            first, last = sorted(self._dice.choices(range(len(items)), k=2))
            stretches = (items, items, items[first:], items[:last + 1], items[first:last + 1])
            stretch = self._dice.choice(stretches)
            assert items[0].list
            spot = Hole("", items[0].list.name, stretch, is_list=True)
            if self._dice.random() < 0.6 and (name := name_for(spot)):
                yield replace(spot, name=name)
                free = [child for child in free if child not in stretch]
        for child in free:
            spot = Hole("", self.places.rule_at(child), [child])
            if self._may_be_hole(child) and (name := name_for(spot)):
                yield replace(spot, name=name)
            else:
                yield from self._holes(child, name_for)

    def _may_be_hole(self, phrase: Parsed) -> bool:
        """A hole for all of its parent would stand for the parent, and an author writes `if ($C)`."""
        return not (
            (len(phrase.siblings) == 1 and not phrase.list)
            or among(phrase.kind, self.dialect.groups)
            or among(phrase.kind, self.dialect.fragments)
            or lacks_list_brackets(phrase)
        )

    def _lists(self, parent: Parsed) -> Iterator[list[Parsed]]:
        items: list[Parsed] = []
        for child in significant(self.dialect, parent.children):
            assert isinstance(child, Parsed)
            if items and child.list is not items[0].list:
                yield items
                items = []
            if child.list and not lacks_list_brackets(child):
                items.append(child)
        if items:
            yield items


def _names(pattern: Template, rule: str) -> list[str]:
    return [hole.name for hole in pattern.holes if hole.rule == rule]


def _is_deletable(phrase: Parsed) -> bool:
    """An item of a list that can do without it."""
    if not phrase.list:
        return False
    return not phrase.list.required or sum(other.list is phrase.list for other in phrase.siblings) > 1


def _next_item(phrase: Parsed) -> list[Parsed]:
    """The item right after this one, if it is of the same rule."""
    separators = phrase.document.dialect.separators.split()
    later = phrase.siblings[phrase.siblings.index(phrase) + 1:]
    skipped = len(list(takewhile(lambda other: not other.is_named and other.text in separators, later)))
    return [other for other in later[skipped:skipped + 1] if other.list and other.list is phrase.list]
