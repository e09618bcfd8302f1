"""The two checks: seeded rewrites of excerpts, and patterns rewritten to themselves in whole files."""

import random
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import count
from pathlib import Path

import coppice

from conformance.languages.rewrites import corpus
from conformance.languages.rewrites.dialects import Dialect
from conformance.languages.rewrites.draws import Author
from conformance.languages.rewrites.phrases import Document, grammar_of
from conformance.languages.rewrites.references import reference_for
from conformance.languages.rewrites.tally import Cases, Tally, around_edit, describe
from conformance.languages.rewrites.trial import NoTrial, Trial, changes_by_identity

Files = Sequence[Sequence[Path]]

_DRAWS_PER_EXCERPT = 25
_BYTES_PER_DRAW = 100  # a short file has fewer different codemods in it
_PATTERNS_PER_FILE = 3

_read = lru_cache(maxsize=16)(corpus.read)  # some corpora are a few large files


def _trials(dialect: Dialect, files: Files, seed: str) -> Iterator[tuple[str, Path, Trial]]:
    """Those of one excerpt, each with its own seed."""
    dice = random.Random(seed)
    path = dice.choice(dice.choice(files))
    if whole := _read(dialect, path):
        document = corpus.excerpt(whole, dice)
        author = Author(document)
        for number in range(min(_DRAWS_PER_EXCERPT, 1 + document.root.size // _BYTES_PER_DRAW)):
            if codemod := author.draw(f"{seed}.{number}"):
                yield f"{seed}.{number}", path, Trial(document, author.places, codemod)


def check_rewrites(dialect: Dialect, files: Files, seed: int, wanted: int, cases: int) -> bool:
    tally = Tally()
    trials = (trial for number in count() for trial in _trials(dialect, files, f"{seed}.{number}"))
    with reference_for(dialect.name) as reference:
        while tally.within_rules.rewrites < wanted:
            name, path, trial = next(trials)
            try:
                trial.run(reference)
                tally.add(f"{name} in {path.name}", trial)
            except NoTrial as reason:
                tally.not_run[str(reason)] += 1
    tally.print(dialect.name, cases)
    # A reference that refused every text would otherwise go unnoticed.
    if reference and tally.passes and tally.confirmed < 0.9 * wanted:
        print("  too few results are confirmed")
        return False
    return tally.passes


def replay(dialect: Dialect, files: Files, case: str, folder: Path) -> bool:
    """Runs one case, and leaves its texts in a folder."""
    trials = _trials(dialect, files, case.rpartition(".")[0])
    trial = next((trial for name, _, trial in trials if name == case), None)
    if trial is None:
        raise SystemExit(f"error: there is no case {case}")
    with reference_for(dialect.name) as reference:
        outcome = trial.run(reference)
    folder.mkdir(parents=True, exist_ok=True)
    texts = {
        "pattern": trial.codemod.pattern.text,
        "replacement": trial.codemod.replacement.text,
        "before": trial.document.text,
        "after": trial.document.edited(outcome.edits).text,
    }
    for name, text in texts.items():
        (folder / name).write_bytes(text.encode())
    tally = Tally()
    tally.add(case, trial)
    tally.print(dialect.name, 1)
    return tally.passes


def check_identity(dialect: Dialect, files: Files, seed: int, wanted: int | None, cases: int) -> bool:
    paths = [path for collection in files for path in collection]
    chosen = random.Random(seed).sample(paths, min(wanted or len(paths), len(paths)))
    wrong = Cases()
    documents = rewrites = matches = 0
    for path in chosen:
        if not (whole := corpus.read(dialect, path)):
            continue
        documents += 1
        for text, pattern in _patterns(whole, f"{seed}.{path.name}"):
            case = {"file": str(path), "pattern": text}
            rewrites += 1
            matches += len(pattern.search(whole.tree))
            try:
                if edits := changes_by_identity(whole, pattern, text):
                    lines = around_edit(whole.data, edits[:1], 0)
                    wrong.add("the text changes", describe(case | lines))
            except ValueError as error:
                wrong.add("it is refused", describe(case | {"reason": str(error)}))
    print(f"{dialect.name}: {documents} files, {rewrites} rewrites, {matches} matches,", end=" ")
    print(f"{wrong.counts.total()} wrong")
    wrong.print("wrong", len(wrong.counts), cases)
    return matches > 0 and not wrong.counts


def _patterns(whole: Document, seed: str) -> Iterator[tuple[str, coppice.Pattern]]:
    author = Author(corpus.excerpt(whole, random.Random(seed)))
    codemods = filter(None, (author.draw(f"{seed}.{number}") for number in range(_DRAWS_PER_EXCERPT)))
    for _, codemod in zip(range(_PATTERNS_PER_FILE), codemods):
        try:
            yield codemod.pattern.text, coppice.Pattern(grammar_of(whole.dialect), codemod.pattern.text)
        except ValueError:
            continue  # the other check counts patterns that are refused
