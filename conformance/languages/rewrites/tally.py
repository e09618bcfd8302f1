"""Counts the outcomes of a run, and keeps the shortest case of each kind to print."""

import re
from collections import Counter
from dataclasses import dataclass, field
from textwrap import indent

from conformance.languages.rewrites.matches import Span
from conformance.languages.rewrites.trial import Edits, Trial

MOST_LEFT_ALONE = 2.0  # percent
_LINES_SHOWN = 12


@dataclass
class Counts:
    rewrites: int = 0
    matches: int = 0
    wrong: int = 0
    left_alone: int = 0

    @property
    def percent_left_alone(self) -> float:
        return 100 * self.left_alone / max(self.matches, 1)

    def __str__(self) -> str:
        return (
            f"{self.rewrites} rewrites, {self.matches} matches, {self.wrong} wrong, "
            f"{self.left_alone} left alone ({self.percent_left_alone:.2f}%)"
        )


@dataclass
class Cases:
    counts: Counter[str] = field(default_factory=Counter)
    shortest: dict[str, list[str]] = field(default_factory=dict)

    def add(self, kind: str, case: str, count: int = 1) -> None:
        self.counts[kind] += count
        self.shortest.setdefault(kind, []).append(case)

    def print(self, heading: str, kinds: int, each: int) -> None:
        for kind, count in self.counts.most_common(kinds):
            print(f"  {heading}, {count} times: {kind}")
            for case in sorted(self.shortest[kind], key=len)[:each]:
                print(indent(case, "    "), end="\n\n")


class Tally:
    def __init__(self) -> None:
        self.within_rules = Counts()
        self.across_rules = Counts()
        self.confirmed = 0
        self.dropped_comments = 0
        self.changes: Counter[str] = Counter()
        self.not_run: Counter[str] = Counter()
        self.wrong = Cases()
        self.left_alone = Cases()

    def add(self, name: str, trial: Trial) -> None:
        outcome = trial.outcome
        counts = self.within_rules if outcome.keeps_to_rules else self.across_rules
        counts.rewrites += 1
        counts.matches += outcome.matches
        counts.left_alone += len(outcome.left_alone)
        self.confirmed += outcome.is_confirmed
        self.dropped_comments += outcome.dropped_comments
        self.changes[trial.codemod.change] += 1
        if fault := outcome.fault:
            counts.wrong += 1
            lines = around_edit(trial.document.data, outcome.edits, fault.offset, fault.is_in_result)
            self.wrong.add(fault.kind, _case(name, trial, {**lines, "fault": fault.detail}))
        if outcome.keeps_to_rules and outcome.left_alone:
            span, reason = min(outcome.left_alone, key=lambda one: one[0][1] - one[0][0])
            verdict = "the oracle has a text" if trial.has_a_text(span) else "the oracle has no text either"
            kind = f"{re.sub(r'`.*`|[0-9]+', '…', reason.splitlines()[0])} ({verdict})"
            start, end = _whole_lines(trial.document.data, span)
            lines = {"before": trial.document.data[start:end].decode(), "reason": reason}
            self.left_alone.add(kind, _case(name, trial, lines), len(outcome.left_alone))

    @property
    def passes(self) -> bool:
        return not self.wrong.counts and self.within_rules.percent_left_alone < MOST_LEFT_ALONE

    def print(self, language: str, cases: int) -> None:
        print(f"{language}: {self.within_rules}")
        print(f"  besides, against the rules at some match: {self.across_rules}")
        print(f"  {self.confirmed} confirmed by a reference, {self.dropped_comments} comments warned of")
        print("  run:", ", ".join(f"{count} {change}" for change, count in self.changes.most_common()))
        for reason, count in self.not_run.most_common():
            print(f"  not run: {count} where the codemod {reason}")
        self.wrong.print("wrong", len(self.wrong.counts), cases)
        self.left_alone.print("left alone", 6, cases)


def around_edit(data: bytes, edits: Edits, offset: int, is_in_result: bool = False) -> dict[str, str]:
    """The lines of the edit that lies nearest to an offset, before and after."""
    if not edits:
        return {}
    distances = []
    growth = 0
    for start, end, text in edits:
        size = len(text.encode()) if is_in_result else end - start
        distances.append(max(start + growth - offset, offset - (start + growth + size), 0))
        growth += size - (end - start)
    first, last = _whole_lines(data, edits[distances.index(min(distances))][:2])
    for start, end, _ in (*edits, *reversed(edits)):  # with the edits that share a line with it
        if start <= last and first <= end:
            first, last = _whole_lines(data, (min(first, start), max(last, end)))
    after = b""
    done = first
    for start, end, text in edits:
        if first <= start and end <= last:
            after += data[done:start] + text.encode()
            done = end
    return {"before": data[first:last].decode(), "after": (after + data[done:last]).decode(errors="replace")}


def _whole_lines(data: bytes, span: Span) -> Span:
    end = data.find(b"\n", span[1])
    return data.rfind(b"\n", 0, span[0]) + 1, len(data) if end < 0 else end


def describe(fields: dict[str, str]) -> str:
    rows = []
    for label, text in fields.items():
        lines = text.split("\n")
        shown = [line[:160] for line in lines[:_LINES_SHOWN]] + ["…"] * (len(lines) > _LINES_SHOWN)
        rows += [f"{label if number == 0 else '':12}|{line}" for number, line in enumerate(shown)]
    return "\n".join(rows)


def _case(name: str, trial: Trial, lines: dict[str, str]) -> str:
    fields = {"case": name, "pattern": trial.codemod.pattern.text}
    if trial.outcome.rule:
        fields["rule"] = trial.outcome.rule
    return describe({**fields, "replacement": trial.codemod.replacement.text, **lines})
