"""Broken and edited files: messages, the nodes that survive, and the time to reparse."""

import random
import statistics
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from bench import shapes
from bench.context import Context
from bench.report import TITLES, Row, at_least, at_most, milliseconds, megabytes
from bench.runner import run
from conformance.languages.command import JSON_DEPTH, Coppice
from conformance.languages.language import Span
from conformance.languages.mutation import mutate

FILES, MUTANTS, TRIPLES = 150, 1000, 300
SMALLEST_FILE, LARGEST_FILE = 500, 60_000
FEWEST_TOKENS_FOR_THREE = 150
C_PIECE_BYTES = 8000
EDIT_ROUNDS = 3


class Damage(NamedTuple):
    original_errors: int
    errors: int
    nodes: int
    survivors: int


class Mistakes:
    """Copies of corpus files with tokens dropped, doubled or replaced."""

    def __init__(self, context: Context, language: str) -> None:
        sys.setrecursionlimit(JSON_DEPTH)
        self.runner = context.runner
        self.language = language
        self.coppice = Coppice(self.runner.coppice, language)
        self.generator = random.Random(1)
        self.written = 0
        files = self.candidates(context.corpus(language).files)
        files = self.generator.sample(files, min(FILES, len(files)))
        self.tokens = {path: spans for path, spans in zip(files, self.coppice.leaves(files)) if spans}

    def candidates(self, files: Sequence[Path]) -> list[Path]:
        if self.language == "c":  # its corpus is one large file, which is cut between functions
            runs = [b""]
            for piece in shapes.pieces("c", files):
                runs[-1:] = [runs[-1], piece] if len(runs[-1]) > C_PIECE_BYTES else [runs[-1] + piece]
            files = [self.write(text) for text in runs]
            files = [path for path, status in zip(files, self.coppice.statuses(files)) if status == "ok"]
        sized = (path for path in files if SMALLEST_FILE <= path.stat().st_size <= LARGEST_FILE)
        return [path for path in sized if is_plain_utf8(path.read_bytes())]

    def write(self, text: bytes) -> Path:
        self.written += 1
        return self.runner.write(f"mistake-{self.written}", text)

    def single(self) -> list[tuple[Path, Path]]:
        """Pairs of a file and a copy that one mistake has broken."""
        originals = self.generator.choices(list(self.tokens), k=MUTANTS)
        copies = [self.write(mutate(path.read_bytes(), self.tokens[path], self.generator).text)
                  for path in originals]
        statuses = self.coppice.statuses(copies)
        return [pair for pair, status in zip(zip(originals, copies), statuses) if status == "error"]

    def triple(self) -> list[tuple[Path, Path]]:
        """A mistake in the first, third and last fifth, each of which breaks the file by itself."""
        long = [path for path, spans in self.tokens.items() if len(spans) >= FEWEST_TOKENS_FOR_THREE]
        drafts, singles = [], []
        for path in self.generator.choices(long, k=2 * TRIPLES):
            text = combined = path.read_bytes()
            for fifth in (4, 2, 0):
                tokens = self.fifth(self.tokens[path], fifth)
                changed = mutate(text, tokens, self.generator).text
                singles.append(self.write(changed))
                end = self.fifth(self.tokens[path], fifth + 1)[-1][0] if fifth < 4 else len(text)
                combined = changed[:len(changed) - len(text) + end] + combined[end:]
            drafts.append((path, self.write(combined)))
        statuses = self.coppice.statuses(singles)
        return [pair for i, pair in enumerate(drafts) if statuses[3 * i:3 * i + 3] == ["error"] * 3][:TRIPLES]

    @staticmethod
    def fifth(tokens: list[Span], index: int) -> list[Span]:
        return tokens[index * len(tokens) // 5:(index + 1) * len(tokens) // 5]

    def damage(self, parser: str, pairs: Sequence[tuple[Path, Path]]) -> list[Damage]:
        listing = self.runner.listing([path for pair in pairs for path in pair])
        lines = run([self.runner.program, "damage", parser, self.language, listing]).splitlines()
        return [Damage(*map(int, line.split())) for line in lines]


def is_plain_utf8(text: bytes) -> bool:
    """Offsets in a tree are then offsets in the file."""
    return text.decode(errors="ignore").removeprefix("\ufeff").encode() == text


def share_with(count: int, damages: Sequence[Damage]) -> float:
    return 100 * sum(damage.errors == count for damage in damages) / len(damages)


def recovery(context: Context, language: str) -> Iterator[Row]:
    title = TITLES[language]
    mistakes = Mistakes(context, language)
    pairs = mistakes.single()
    ours = mistakes.damage("coppice", pairs)
    yield Row(f"One mistake gets one message, {title}, %", f"{len(ours)} files", "",
              share_with(1, ours), at_least(95))
    triples = mistakes.damage("coppice", mistakes.triple())
    yield Row(f"Three mistakes get three, {title}, %", f"{len(triples)} files", "",
              share_with(3, triples), at_least(85))
    if language == "pascal":
        return
    theirs = mistakes.damage("tree-sitter", pairs)
    both = [pair for pair in zip(ours, theirs) if pair[1].original_errors == 0]
    shares = [statistics.mean(damage.survivors / damage.nodes for damage in side) for side in zip(*both)]
    yield Row(f"Nodes that survive one mistake, {title}", f"{shares[0]:.2%}",
              f"tree-sitter: {shares[1]:.2%}", shares[0] / shares[1], at_least(1))


def edit_times(context: Context, command: str, parser: str, language: str, file: Path) -> list[float]:
    return [float(line) for line in run([context.runner.program, command, parser, language, file]).split()]


def reparse(context: Context, language: str) -> Iterator[Row]:
    shape = shapes.real_code(language, context.corpus(language).files)
    small, large = (context.runner.write(f"edited x{units}", shape.text(units)) for units in (1, 10))
    jobs = [("coppice", small), ("coppice", large)] * EDIT_ROUNDS + [("tree-sitter", small)]
    times = [edit_times(context, "edit", parser, language, file) for parser, file in jobs]
    *medians, theirs = [statistics.median(edits) for edits in times]
    ours, on_large = min(medians[::2]), min(medians[1::2])
    parse = context.runner.least_costs(language, [small], EDIT_ROUNDS)[0].seconds
    title = f"{TITLES[language]} file of {megabytes(small.stat().st_size)}"
    yield Row(f"One edit, {title}", milliseconds(ours), f"tree-sitter: {milliseconds(theirs)}",
              ours / theirs, at_most(0.5))
    yield Row(f"One edit at 10 times the file, {TITLES[language]}", milliseconds(on_large),
              milliseconds(ours), on_large / ours, at_most(2))
    first = min(edits[0] for edits in times[:-1:2])
    broken = statistics.median(edit_times(context, "mistype", "coppice", language, small))
    for what, seconds in (("The first edit", first), ("An edit that makes an error", broken)):
        yield Row(f"{what}, {title}", milliseconds(seconds), f"a parse: {milliseconds(parse)}",
                  seconds / parse)


def endurance(context: Context, language: str) -> Iterator[Row]:
    text = shapes.real_code(language, context.corpus(language).files).text(1)
    file = context.runner.write("edited", text)
    early, late = map(int, run([context.runner.program, "endure", language, file]).split())
    yield Row(f"Memory after 100,000 edits, {TITLES[language]}", megabytes(late),
              f"after 1,000: {megabytes(early)}", late / early, at_most(1.05))
