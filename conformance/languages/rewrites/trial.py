"""Runs one codemod on one document, and judges the result."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

import coppice

from conformance.languages.rewrites.comments import check_comments
from conformance.languages.rewrites.comparison import Fault, compare
from conformance.languages.rewrites.draws import Codemod
from conformance.languages.rewrites.matches import Match, Span, locate
from conformance.languages.rewrites.meaning import Meaning
from conformance.languages.rewrites.phrases import Document, grammar_of
from conformance.languages.rewrites.places import Places
from conformance.languages.rewrites.references import Reference
from conformance.languages.rewrites.spelling import spell

Edits = Sequence[tuple[int, int, str]]

# A hole that is used twice doubles the text at each level of nested matches.
_LARGEST_RESULT = 100_000


class NoTrial(Exception):
    """The oracle cannot say what the codemod means. This is known before anything is rewritten."""


@dataclass
class Outcome:
    rule: str = ""  # the `--rule` that the pattern needed
    keeps_to_rules: bool = True
    matches: int = 1
    left_alone: list[tuple[Span, str]] = field(default_factory=list)
    dropped_comments: int = 0
    edits: Edits = ()
    fault: Fault | None = None
    is_confirmed: bool = False


class Trial:
    def __init__(self, document: Document, places: Places, codemod: Codemod) -> None:
        self.document = document
        self.places = places
        self.codemod = codemod
        self.outcome = Outcome()

    def run(self, reference: Reference | None) -> Outcome:
        roots = self.codemod.pattern.roots
        site = (roots[0].start, roots[-1].end)
        try:
            pattern, matches = self._search()
        except ValueError as error:
            self.outcome.left_alone = [(site, f"the pattern is refused: {error}")]
            return self.outcome
        if not matches:
            self.outcome.left_alone = [(site, "the pattern does not match where it was drawn")]
            return self.outcome
        meaning = self._meaning(matches)
        if meaning.tree.size > _LARGEST_RESULT:
            raise NoTrial("grows too large")
        keeps_to_rules = all(map(self._keeps_to_rules, meaning.rewritten))
        self.outcome.keeps_to_rules = keeps_to_rules and not meaning.breaks_a_list
        self.outcome.matches = len(meaning.rewritten)
        reports: list[coppice.Diagnostic] = []
        try:
            text = self.codemod.replacement.text
            self.outcome.edits = pattern.rewrite(self.document.tree, text, report=reports.append)
        except ValueError as error:
            reason = f"the replacement is refused: {error}"
            self.outcome.left_alone = [(match.span, reason) for match in meaning.rewritten]
            return self.outcome
        fault = self._judge(matches, meaning, reports, reference)
        self.outcome.fault = fault or self._check_identity(pattern)
        return self.outcome

    def _check_identity(self, pattern: coppice.Pattern) -> Fault | None:
        try:
            edits = changes_by_identity(self.document, pattern, self.codemod.pattern.text)
        except ValueError as error:
            return Fault("the pattern is refused as its own replacement", 0, str(error))
        if not edits:
            return None
        self.outcome.edits = edits
        return Fault("the pattern, rewritten to itself, changes the text", edits[0][0])

    def _search(self) -> tuple[coppice.Pattern, list[Match]]:
        """An author who sees matches of another reading names the rule. None count if the site is missed."""
        template = self.codemod.pattern
        grammar = grammar_of(self.document.dialect)
        for rule in ("", template.roots[0].kind.partition(".")[0]):
            try:
                pattern = coppice.Pattern(grammar, template.text, rule=rule)
            except ValueError:
                if rule:
                    break
                raise
            found = pattern.search(self.document.tree)
            located = [locate(self.document, template, (match.start, match.end)) for match in found]
            self.outcome.rule = rule
            if not any(match and match.phrases[0] is template.roots[0] for match in located):
                if rule:
                    break
                return pattern, []
            if all(located):
                return pattern, [match for match in located if match]
        raise NoTrial("has matches of another reading")

    def _meaning(self, matches: Sequence[Match]) -> Meaning:
        return Meaning(self.document, self.places, self.codemod, matches)

    def _keeps_to_rules(self, match: Match) -> bool:
        """The match, and what its holes carry over, are of the rules that the author had before them."""
        rule_at = self.places.rule_at
        first = match.phrases[0]
        if not self.codemod.replacement.roots:
            return bool(first.list) or rule_at(first) == self.document.dialect.statement
        return rule_at(first) == self.codemod.rule and all(
            (phrase.list and phrase.list.name if hole.is_list else rule_at(phrase)) == hole.rule
            for hole in self.codemod.replacement.holes
            for phrase in match.bindings[hole.name]
        )

    def _judge(
        self,
        matches: Sequence[Match],
        meaning: Meaning,
        reports: Sequence[coppice.Diagnostic],
        reference: Reference | None,
    ) -> Fault | None:
        refusals = {(one.start, one.end): one.message for one in reports if one.severity == "error"}
        warned = {(one.start, one.end) for one in reports if one.severity == "warning"}
        if strays := refusals.keys() - {match.span for match in matches}:
            return Fault("what is left alone is no match", min(strays)[0], is_in_result=False)
        if refusals:
            meaning = self._meaning([match for match in _apart(matches) if match.span not in refusals])
        self.outcome.left_alone = [
            (span, re.sub(r"^this match is left alone\W*", "", message)) for span, message in refusals.items()
        ]
        self.outcome.matches = len(meaning.rewritten) + len(refusals)
        self.outcome.dropped_comments = len(warned)
        try:
            result = self.document.edited(self.outcome.edits)
        except ValueError as error:
            return Fault("the edits do not apply", 0, str(error))
        fault = compare(meaning.tree, result)
        if not fault and reference:
            fault = self._confirm(meaning, result, reference)
        return fault or check_comments(self.document, result, warned)

    def _confirm(self, meaning: Meaning, result: Document, reference: Reference) -> Fault | None:
        """The reference has no say if it refuses the oracle's own text, as it does with newer syntax."""
        wanted = reference(spell(self.document.dialect, meaning.tree))
        if wanted is None:
            return None
        found = reference(result.text)
        self.outcome.is_confirmed = found == wanted
        if found == wanted:
            return None
        # Before 3.12, a field of an f-string holds no line break. And `f"{a=}"` keeps its brackets as text.
        around = {outer for match in meaning.rewritten for outer in match.phrases[0].ancestors()}
        for string in (outer for outer in around if outer.kind == "FString"):
            if found is None or any(part.kind == "Debug" for part in string.walk()):
                return None
        verdict = "refuses the result" if found is None else "gives another tree"
        return Fault(f"the reference parser {verdict}", self.outcome.edits[0][0] if self.outcome.edits else 0)

    def has_a_text(self, span: Span) -> bool:
        """Whether the oracle itself can write the document with only this match rewritten."""
        match = locate(self.document, self.codemod.pattern, span)
        if match is None:
            return False
        tree = self._meaning([match]).tree
        dialect = self.document.dialect
        return compare(tree, Document(dialect, spell(dialect, tree))) is None


def _apart(matches: Sequence[Match]) -> list[Match]:
    """Without those that only overlap an earlier one, even if that is left alone."""
    kept: list[Match] = []
    open_ends: list[int] = []
    for match in sorted(matches, key=lambda match: (match.span[0], -match.span[1])):
        open_ends = [end for end in open_ends if end > match.span[0]]
        if all(match.span[1] <= end for end in open_ends):
            kept.append(match)
            open_ends.append(match.span[1])
    return kept


def changes_by_identity(document: Document, pattern: coppice.Pattern, text: str) -> Edits:
    """The edits that change a byte when the pattern is its own replacement."""
    edits = pattern.rewrite(document.tree, text, report=lambda _: None)
    return [(start, end, new) for start, end, new in edits if document.data[start:end] != new.encode()]
