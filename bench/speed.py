"""Throughput against the peers, and the two counts that explain it: forks and instructions."""

from collections.abc import Iterator
from pathlib import Path

from bench.context import Context
from bench.corpus import sample, size_of, slices
from bench.report import TITLES, Row, at_least, at_most, megabytes, number
from bench.runner import Failed, Job, run
from conformance.corpora import program

# A slice is short enough that some repetition escapes the noise, and long enough to refill the caches.
SLICE_BYTES = 4_000_000
TIMED_BYTES = 30_000_000  # a small corpus gets more rounds
FEWEST_ROUNDS, MOST_ROUNDS = 5, 11
JAVAC_WARM_UP_ROUNDS, JAVAC_ROUNDS = 3, 4
COUNTED_BYTES = 1_000_000

PEER_TITLES = {"tree-sitter": "tree-sitter", "flex-bison": "flex + bison", "plain": "`--plain`"}
PEER_TARGETS: dict[str, dict[str, float]] = {
    "json": {"tree-sitter": 8, "flex-bison": 1},
    "java": {"tree-sitter": 8},
    "python": {"tree-sitter": 8},
    "c": {"tree-sitter": 8},
    "lua": {"tree-sitter": 8},
    "pascal": {"plain": 10},
}


def compare(context: Context, language: str, peer: str, theirs: float, target: float) -> Row:
    speeds = context.report.speeds[language]
    speeds[peer] = theirs
    ours = speeds["Coppice"]
    measure = f"Speed, {TITLES[language]} ({megabytes(size_of(context.corpus(language).files))})"
    return Row(measure, f"{number(ours)} MB/s", f"{peer}: {number(theirs)} MB/s",
               ours / theirs, at_least(target))


def throughput(context: Context, language: str) -> Iterator[Row]:
    files = context.corpus(language).files
    size = size_of(files)
    parsers = ["coppice", *PEER_TARGETS[language]]
    jobs = [Job(parser, language, part) for parser in parsers for part in slices(files, SLICE_BYTES)]
    rounds = min(max(TIMED_BYTES // size, FEWEST_ROUNDS), MOST_ROUNDS)
    timings = context.runner.time(jobs, rounds)

    def speed(parser: str) -> float:
        own = [timing for job, timing in zip(jobs, timings) if job.parser == parser]
        if refused := sum(timing.refused for timing in own):
            message = f"{parser} finds errors in {refused} of {len(files)} files"
            if parser != "tree-sitter":
                raise Failed(message)
            context.report.notes.append(f"{TITLES[language]}: {message}; its time includes recovery.")
        return size / 1e6 / sum(timing.seconds for timing in own)

    context.report.speeds[language] = {"Coppice": speed("coppice")}
    for peer, target in PEER_TARGETS[language].items():
        yield compare(context, language, PEER_TITLES[peer], speed(peer), target)


def javac(context: Context, language: str) -> Iterator[Row]:
    """Only the parsing thread counts, so javac's collector and JIT compiler work for free."""
    if language not in context.report.speeds:
        yield from throughput(context, language)
    files = context.corpus(language).files
    source = Path(__file__).parent / "peers" / "WarmJavac.java"
    rounds = map(str, (JAVAC_WARM_UP_ROUNDS, JAVAC_ROUNDS))
    seconds = min(map(float, run([program("java"), source, context.runner.listing(files), *rounds]).split()))
    yield compare(context, language, "warm javac", size_of(files) / 1e6 / seconds, 3)


def forks(context: Context, language: str) -> Iterator[Row]:
    corpus = context.corpus(language)
    yield Row(
        f"Forks per 1,000 tokens, {TITLES[language]}",
        f"{corpus.forks:,} forks",
        f"{corpus.tokens:,} tokens",
        1000 * corpus.forks / corpus.tokens,
        at_most(0) if language == "pascal" else None,
    )


def instructions(context: Context, language: str) -> Iterator[Row]:
    """Leaves a profile for callgrind_annotate beside the measuring program."""
    files = sample(context.corpus(language).files, COUNTED_BYTES)
    profile = context.runner.program.with_name(f"callgrind.{language}")
    options = ["--tool=callgrind", "--toggle-collect=*counted_parse*", f"--callgrind-out-file={profile}"]
    context.runner.once(Job("coppice", language, files), under=[program("valgrind"), *options])
    count = int(profile.read_text().rpartition("totals:")[2])
    size = size_of(files)
    yield Row(f"Instructions per byte, {TITLES[language]}", f"{number(count / 1e6)} million", megabytes(size),
              count / size)
