"""Takes each priority level, exclusion and adjacency rule out of a bundled grammar, and runs `coppice check`.

A case has an ambiguity if `check` shows one, or if an input of the grammar's tests or a file of its corpus
becomes ambiguous. Each example and each cure is confirmed by a parse. Run it as
`python3 -m conformance.languages.removals`. Status: 0 if `check` finds 9 in 10, 1 if not, 77 if a
corpus cannot be had.
"""

import argparse
import json
import random
import re
import shutil
import subprocess
import sys
import tempfile
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from conformance import corpora
from conformance.languages.language import walk

LANGUAGES = ("json", "pascal", "lua", "java", "python", "c", "coppice")
CORPUS_BYTES = 300_000
LARGEST_FILE = 20_000


class Trial:
    """A copy of one language's folder."""

    def __init__(self, language: str, folder: Path, options: argparse.Namespace) -> None:
        self.options = options
        self.folder = Path(shutil.copytree(corpora.ROOT / "grammars" / language, folder / language))
        self.grammar = self.folder / f"{language}.cop"
        self.witnesses = folder / "witnesses"
        self.witnesses.mkdir()
        texts = [text for path in self.folder.glob("tests/*.test") for text in corpora.test_inputs(path)]
        for number, text in enumerate([*texts, *self.corpus_sample(language)]):
            (self.witnesses / str(number)).write_bytes(text)

    def corpus_sample(self, language: str) -> Iterator[bytes]:
        files = [] if language == "coppice" else corpora.of_language(language, self.options.suites)
        room = CORPUS_BYTES
        for path in random.Random(1).sample(files, len(files)):
            if (size := path.stat().st_size) < min(room, LARGEST_FILE):
                room -= size
                yield path.read_bytes()

    def run(self, *arguments: str | Path, text: str = "") -> subprocess.CompletedProcess[str]:
        return subprocess.run(
            [self.options.coppice, *arguments], input=text, capture_output=True, text=True, errors="replace"
        )

    def removals(self, module: Path) -> Iterator[tuple[str, bytes]]:
        """Each removed text, with the module without it."""
        text = module.read_bytes()
        for node in walk(
            json.loads(self.run("parse", "--format", "json", "-g", "coppice", module).stdout)["tree"]
        ):
            start, end = node["start"], node["end"]
            if node["kind"] in ("Decl.exclusion", "Decl.restriction"):
                yield text[start:end].decode(), text[:start] + text[end:]
            elif node["kind"] == "Decl.priority":
                head = text[start:text.index(b":", start) + 1]
                levels = [text[it["start"]:it["end"]] for it in node["children"][1:]]
                for index, level in enumerate(levels):
                    rest = b" > ".join(levels[:index] + levels[index + 1:])
                    yield level.decode(), text[:start] + (head + rest + b";" if rest else b"") + text[end:]

    def status(self, text: str) -> str:
        return self.run(
            "parse", "--format", "status", "--encoding", "UTF-8", "-g", self.grammar, text=text
        ).stdout.strip()

    def confirms(self, ambiguity: dict[str, str]) -> bool:
        if self.status(ambiguity["input"]) != "ambiguous":
            return False
        if not ambiguity["cure"]:
            return True
        before = self.grammar.read_text()
        self.grammar.write_text(before + ambiguity["cure"])
        cured = self.status(ambiguity["input"]) == "ok"
        self.grammar.write_text(before)
        return cured

    def judge(self) -> str:
        result = self.run("check", "--format", "json", "--budget", self.options.budget, self.grammar)
        if result.returncode == 2:
            return "does not load"
        if result.returncode == 1:
            ambiguities = json.loads(result.stdout)["ambiguities"]
            for ambiguity in ambiguities:
                cure = ambiguity["cure"]
                ambiguity["cure"] = cure and not cure["labels"] and cure["declaration"]
            return "found" if all(map(self.confirms, ambiguities)) else "UNCONFIRMED"
        paths = "\n".join(map(str, self.witnesses.iterdir()))
        statuses = self.run(
            "parse", "-j1", "--max-work=1M", "--format=status", "-g", self.grammar, "--paths=-", text=paths
        )
        return "MISSED" if "\tambiguous" in statuses.stdout else "no ambiguity known"

    def outcomes(self) -> Iterator[str]:
        if self.judge() != "no ambiguity known":
            raise RuntimeError(
                f"{self.grammar.name} is ambiguous as it is, so any removal would count as found"
            )
        for module in sorted(self.folder.glob("*.cop")):
            whole = module.read_bytes()
            for removed, rest in list(self.removals(module)):
                module.write_bytes(rest)
                outcome = self.judge()
                if outcome[0].isupper():
                    print(
                        f"  {outcome}: {module.name} without {re.sub(r' +', ' ', removed)[:100]!r}",
                        flush=True,
                    )
                yield outcome
            module.write_bytes(whole)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("languages", nargs="*", default=LANGUAGES, metavar="LANGUAGE")
    parser.add_argument("--budget", default="200K", metavar="N")
    parser.add_argument("--coppice", type=Path, default=Path("build/coppice"), metavar="BINARY")
    parser.add_argument("--suites", type=Path, default=corpora.ROOT / "../shared/suites", metavar="FOLDER")
    options = parser.parse_args()
    totals: Counter[str] = Counter()
    for language in options.languages:
        with tempfile.TemporaryDirectory() as folder:
            try:
                counts = Counter(Trial(language, Path(folder), options).outcomes())
            except corpora.Unavailable as error:
                print(f"skipped: {error}", file=sys.stderr)
                return corpora.SKIPPED
        print(f"{language}: {dict(counts)}", flush=True)
        totals += counts
    print(f"found {totals['found']} of {totals['found'] + totals['MISSED'] + totals['UNCONFIRMED']}")
    return 0 if totals["found"] >= max(1, 9 * totals["MISSED"]) and not totals["UNCONFIRMED"] else 1


if __name__ == "__main__":
    sys.exit(main())
