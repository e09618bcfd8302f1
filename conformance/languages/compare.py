"""Compares a bundled grammar with its language's reference parser.

  corpus   every file that the reference takes has exactly one tree
  spans    every expression and statement of the reference's tree is a node here
  mutants  with one token dropped, doubled or replaced, 99 verdicts in 100 are the reference's

Run it as `python3 -m conformance.languages.compare`. Status: 0 if the target is met, 1 if it is
missed, 2 if the comparison failed to run, 77 if a corpus or a reference cannot be had.
"""

import argparse
import importlib
import random
import sys
import tempfile
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import compress
from pathlib import Path

from conformance.corpora import SKIPPED, Unavailable
from conformance.languages.command import JSON_DEPTH, CommandFailed, Coppice
from conformance.languages.language import Language
from conformance.languages.mutation import mutate

LANGUAGES = ("c", "java", "lua", "python")
DEFAULT_MUTANTS = 2000
MUTANT_AGREEMENT_PERCENT = 99
TREE_BATCH_BYTES = 4_000_000  # as Python objects, trees take about 100 times their text


def place(path: Path, offset: int) -> str:
    line = path.read_bytes().count(b"\n", 0, offset) + 1
    return f"{path}:{line}"


def batches(files: Sequence[Path]) -> Iterator[list[Path]]:
    batch: list[Path] = []
    size = 0
    for path in files:
        batch.append(path)
        size += path.stat().st_size
        if size >= TREE_BATCH_BYTES:
            yield batch
            batch, size = [], 0
    if batch:
        yield batch


@dataclass
class Comparison:
    """Each check prints its differences and a summary, and says whether its target is met."""

    language: Language
    coppice: Coppice
    candidates: list[Path]
    sample: int | None
    generator: random.Random

    def valid_files(self, limit: int | None) -> list[Path]:
        files = self.candidates
        if limit is not None and limit < len(files):
            files = sorted(self.generator.sample(files, limit))
        valid = list(compress(files, self.language.accepts(files)))
        if not valid:
            raise CommandFailed(f"the reference takes none of the {len(files)} files")
        if len(valid) < len(files):
            print(f"left out {len(files) - len(valid)} files that the reference refuses")
        return valid

    def corpus(self) -> bool:
        files = self.valid_files(self.sample)
        statuses = self.coppice.statuses(files)
        for path, status in zip(files, statuses):
            if status != "ok":
                print(f"{path}: {status}")
        megabytes = sum(path.stat().st_size for path in files) / 1e6
        print(f"{statuses.count('ok')} of {len(files)} files ({megabytes:.1f} MB) have exactly one tree")
        return statuses.count("ok") == len(files)

    def spans(self) -> bool:
        files = self.valid_files(self.sample)
        total = wrong = treeless = 0
        for batch in batches(files):
            answers = zip(batch, self.language.phrases(batch), self.coppice.trees(batch), strict=True)
            for path, phrases, tree in answers:
                total += len(phrases)
                if tree is None:
                    print(f"{path}: no single tree")
                    treeless += 1
                    wrong += len(phrases)
                    continue
                differences = self.language.tree_differences(phrases, tree)
                wrong += len(differences)
                for kind, start, end in differences[:3]:
                    print(f"{place(path, start)}: no node for the {kind} at bytes {start} to {end}")
        print(f"{total - wrong} of {total} phrases in {len(files)} files are nodes here")
        return total > 0 and wrong == 0 and treeless == 0

    def mutants(self, folder: Path) -> bool:
        count = self.sample or DEFAULT_MUTANTS
        paths, changes = self.write_mutants(folder, count)
        expected = self.language.accepts(paths)
        agreed = 0
        for path, change, valid, status in zip(paths, changes, expected, self.coppice.statuses(paths)):
            if status == ("ok" if valid else "error"):
                agreed += 1
            else:
                verdict = "takes" if valid else "refuses"
                print(f"{change} (mutant {path.parent.name}): {status} here, but the reference {verdict} it")
        print(
            f"{agreed} of {count} verdicts ({100 * agreed / count:.2f}%) are the reference's, "
            f"which refuses {expected.count(False)}"
        )
        return 100 * agreed >= MUTANT_AGREEMENT_PERCENT * count

    def write_mutants(self, folder: Path, count: int) -> tuple[list[Path], list[str]]:
        files = self.valid_files(count)
        tokens = {path: spans for path, spans in zip(files, self.language.tokens(files)) if spans}
        paths: list[Path] = []
        changes = []
        for original, times in Counter(self.generator.choices(list(tokens), k=count)).items():
            text = original.read_bytes()
            for _ in range(times):
                mutant = mutate(text, tokens[original], self.generator)
                # The name stays, since a reference may go by it, as javac does for module-info.java.
                path = folder / str(len(paths)) / original.name
                path.parent.mkdir(parents=True, exist_ok=True)
                path.write_bytes(mutant.text)
                paths.append(path)
                changes.append(f"{place(original, mutant.offset)}: {mutant.change}")
        return paths, changes


def positive(text: str) -> int:
    if int(text) < 1:
        raise ValueError(text)
    return int(text)


def read_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("language", choices=LANGUAGES)
    parser.add_argument("check", choices=("corpus", "spans", "mutants"))
    parser.add_argument("--coppice", type=Path, default=Path("build/coppice"), metavar="BINARY")
    parser.add_argument("--grammar", metavar="FILE", help="instead of the bundled grammar")
    parser.add_argument("--paths", type=Path, metavar="FILE", help="a list of files, instead of the corpus")
    parser.add_argument("--sample", type=positive, metavar="N", help="this many files, or mutants")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--keep", type=Path, metavar="FOLDER", help="leave the mutants here")
    return parser.parse_args()


def run(options: argparse.Namespace) -> bool:
    language: Language = importlib.import_module(f"conformance.languages.{options.language}").LANGUAGE
    files = list(map(Path, options.paths.read_text().splitlines())) if options.paths else language.corpus()
    coppice = Coppice(options.coppice, options.grammar or options.language)
    comparison = Comparison(language, coppice, files, options.sample, random.Random(options.seed))
    if options.check == "corpus":
        return comparison.corpus()
    if options.check == "spans":
        return comparison.spans()
    with tempfile.TemporaryDirectory() as scratch:
        return comparison.mutants(options.keep or Path(scratch))


def main() -> int:
    sys.setrecursionlimit(JSON_DEPTH)
    try:
        return 0 if run(read_options()) else 1
    except Unavailable as error:
        print(f"skipped: {error}", file=sys.stderr)
        return SKIPPED
    except (CommandFailed, NotImplementedError, OSError) as error:
        print(f"error: {error}", file=sys.stderr)
        return 2


if __name__ == "__main__":
    sys.exit(main())
