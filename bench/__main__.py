"""Measures Coppice against its peers, and ends with a table of figures beside their targets.

Words choose parts and languages; without any of a kind, all are taken. So `./dev bench speed java` is
one ratio. Status: 0 if every target is met, 1 if one is missed, 2 if a file or a measurement failed.
"""

import argparse
import sys
import tempfile
import time
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from bench import binding, cliffs, command, editing, growth, reading, rewriting, speed, workbench
from bench.context import Context
from bench.publish import publish
from bench.report import TITLES, Row
from bench.runner import Failed, Runner, progress
from conformance.corpora import Unavailable

QUICK_BYTES = 3_000_000
QUICK_PARTS = ["speed", "forks"]
SHOWN_PROBLEMS = 20
LANGUAGES = tuple(TITLES)
WITH_PEER = [name for name in LANGUAGES if name != "pascal"]
NO_LANGUAGE = ""


class Part(NamedTuple):
    measure: Callable[[Context, str], Iterator[Row]]
    languages: Sequence[str]
    summary: str


PARTS = {
    "speed": Part(speed.throughput, LANGUAGES, "against tree-sitter, flex with bison, and --plain"),
    "javac": Part(speed.javac, ["java"], "against a warm javac"),
    "forks": Part(speed.forks, LANGUAGES, "forks per thousand tokens"),
    "instructions": Part(speed.instructions, LANGUAGES, "instructions per byte, with a callgrind profile"),
    "reading": Part(reading.reading, LANGUAGES, "a walk and the comments, against the parse"),
    "memory": Part(growth.memory, WITH_PEER, "against tree-sitter"),
    "scaling": Part(growth.scaling, LANGUAGES, "time and memory at ten times the input"),
    "general": Part(growth.general, [NO_LANGUAGE], "grammars that fork or are ambiguous"),
    "cliffs": Part(cliffs.additions, ["java"], "Java with a rule that no text uses"),
    "recovery": Part(editing.recovery, LANGUAGES, "messages and surviving nodes in broken files"),
    "reparse": Part(editing.reparse, WITH_PEER, "one letter typed into 2 MB and 20 MB"),
    "endurance": Part(editing.endurance, ["java", "python"], "memory after 100,000 edits"),
    "startup": Part(command.startup, ["java"], "the command on a small file"),
    "threads": Part(command.threads, ["java"], "-j 2 against -j 1"),
    "search": Part(command.search, ["java"], "a search of the JDK against a parse"),
    "rewrite": Part(rewriting.brackets, ["python"], "matches that need brackets against those that do not"),
    "binding": Part(binding.python, ["java"], "the Python package against C++"),
    "tables": Part(workbench.tables, ["java"], "lazy states, an edit and a selection"),
    "shapes": Part(workbench.hard_shapes, [NO_LANGUAGE], "grammars with huge naive tables"),
}


def read_options() -> argparse.Namespace:
    parts = "".join(f"  {name:14}{part.summary}\n" for name, part in PARTS.items())
    parser = argparse.ArgumentParser(
        prog="./dev bench",
        description=__doc__,
        epilog=f"parts:\n{parts}\nlanguages: {' '.join(LANGUAGES)}",
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("words", nargs="*", metavar="WORD", help="a part or a language")
    parser.add_argument("--quick", action="store_true", help="take 3 MB of each corpus, and fewer parts")
    parser.add_argument("--write", action="store_true", help="put the figures into docs/performance.md")
    parser.add_argument("--build", type=Path, default=Path("build"), help=argparse.SUPPRESS)
    options = parser.parse_args()
    for word in options.words:
        if word not in PARTS and word not in LANGUAGES:
            parser.error(f"{word!r} is neither a part nor a language; --help lists them")
    if options.write and (options.words or options.quick):
        parser.error("--write needs the whole run")
    return options


def measure(context: Context, name: str, language: str) -> None:
    """A part that fails does not stop the others."""
    title = f"{name}, {TITLES[language]}" if language else name
    progress(title)
    try:
        context.report.rows.extend(PARTS[name].measure(context, language))
    except Unavailable as error:
        context.report.notes.append(f"Skipped {title}: {error}.")
    except Failed as error:
        context.report.problems.append(f"{title}: {error}")


def main() -> int:
    options = read_options()
    usual_parts = QUICK_PARTS if options.quick else list(PARTS)
    parts = [name for name in PARTS if name in options.words] or usual_parts
    languages = [name for name in LANGUAGES if name in options.words]
    start = time.monotonic()
    with tempfile.TemporaryDirectory() as scratch:
        runner = Runner(options.build.resolve(), Path(scratch))
        context = Context(runner, QUICK_BYTES if options.quick else None)
        for name in parts:
            for language in PARTS[name].languages:
                if not languages or language in languages or (not language and name in options.words):
                    measure(context, name, language)

    report = context.report
    missed = sum(row.missed for row in report.rows)
    print(f"\n{report.table()}", *report.notes, sep="\n")
    for problem in report.problems[:SHOWN_PROBLEMS]:
        print(f"error: {problem}")
    print(f"{len(report.rows)} figures in {time.monotonic() - start:.0f} s: "
          f"{missed} targets missed, {len(report.problems)} errors")
    if report.problems or not report.rows:
        if options.write:
            print("The docs are left as they were.")
        return 2
    if options.write:
        publish(report, runner.setting("CMAKE_CXX_COMPILER"))
    return 1 if missed else 0


if __name__ == "__main__":
    sys.exit(main())
