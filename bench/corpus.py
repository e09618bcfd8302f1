"""The real files of each language, and what Coppice makes of them."""

import importlib
import random
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from bench.report import TITLES, Report
from bench.runner import Failed, Runner
from conformance import corpora

WITH_REFERENCE = ("java", "python", "c", "lua")


@dataclass(frozen=True)
class Corpus:
    """Files that each have exactly one tree."""

    files: list[Path]
    forks: int
    tokens: int


def size_of(files: Sequence[Path]) -> int:
    return sum(path.stat().st_size for path in files)


def slices(files: Sequence[Path], size: int) -> list[list[Path]]:
    """Runs of files, each but the last just over `size` bytes."""
    runs: list[list[Path]] = []
    room = 0
    for path in files:
        if room <= 0:
            runs.append([])
            room = size
        runs[-1].append(path)
        room -= path.stat().st_size
    return runs


def shuffled(files: Sequence[Path]) -> list[Path]:
    return random.Random(1).sample(files, len(files))


def sample(files: Sequence[Path], size: int) -> list[Path]:
    return slices(shuffled(files), size)[0]


def valid(language: str, files: Sequence[Path]) -> list[bool]:
    """The reference parser's verdicts: a corpus may hold files that are wrong on purpose."""
    if not files or language not in WITH_REFERENCE:
        return [True] * len(files)
    return list(importlib.import_module(f"conformance.languages.{language}").LANGUAGE.accepts(files))


def load(language: str, sample_size: int | None, runner: Runner, report: Report) -> Corpus:
    """A file without exactly one tree is reported, and no parser is timed on it."""
    files = corpora.of_language(language, Path(runner.setting("COPPICE_SUITES")))
    if sample_size:
        files = sample(files, sample_size)
    surveys = dict(zip(files, runner.survey(language, files), strict=True))
    parsed = [path for path in files if surveys[path].status == "ok"]
    others = [path for path in files if surveys[path].status != "ok"]
    wrong = [path for path, accepted in zip(others, valid(language, others)) if accepted]
    report.problems += [f"{path}: left out, since its status is `{surveys[path].status}`" for path in wrong]
    if invalid := len(others) - len(wrong):
        report.notes.append(f"{TITLES[language]}: {invalid} files that the reference refuses are left out.")
    if not parsed:
        raise Failed("Coppice parses no file of the corpus")
    forks = sum(surveys[path].forks for path in parsed)
    return Corpus(parsed, forks, sum(surveys[path].tokens for path in parsed))
