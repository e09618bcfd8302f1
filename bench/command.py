"""What a user of the command waits for: its start, and a folder on two threads."""

import os
from collections.abc import Iterator
from pathlib import Path

from bench.context import Context
from bench.corpus import sample
from bench.report import Row, at_least, at_most, megabytes, milliseconds
from bench.runner import Command, Failed, fastest, run
from conformance.corpora import ROOT, Unavailable, fetch, program

JAVA = ROOT / "grammars" / "java"
START_ROUNDS = 100
FOLDER_ROUNDS = 15
PRINTED_BYTES = 2_000_000


def startup(context: Context, _language: str) -> Iterator[Row]:
    coppice = context.runner.coppice
    example = next(JAVA.glob("*.java"))
    commands: list[Command] = [[coppice, "parse", example], [coppice, "--version"]]
    parse, version = fastest(commands, START_ROUNDS, "wall")
    yield Row(
        "Parsing and printing a small Java file",
        milliseconds(parse),
        f"`--version`: {milliseconds(version)}",
        parse / version,
        at_most(3),
    )

    peer = fetch("tree-sitter-java") / "src"
    compiled = context.runner.scratch / "parser.o"
    commands = [
        [coppice, "parse", "-g", JAVA / "java.cop", example],
        [program("gcc"), "-O2", "-I", peer, "-c", peer / "parser.c", "-o", compiled],
    ]
    load, compile_peer = fastest(commands, 2, "cpu")
    yield Row(
        "The same, from the grammar's source",
        milliseconds(load),
        f"`gcc -O2` on tree-sitter's: {milliseconds(compile_peer)}",
        load / compile_peer,
        at_most(1),
    )


def threads(context: Context, language: str) -> Iterator[Row]:
    if len(os.sched_getaffinity(0)) < 2:
        raise Unavailable("this needs two cores")
    runner = context.runner

    def parse(jobs: int, *arguments: str | Path) -> Command:
        return [runner.coppice, "parse", "-j", str(jobs), *arguments]

    single, double = (parse(jobs, "-q", fetch("java")) for jobs in (1, 2))
    side_by_side: Command = ["sh", "-c", '"$@" & "$@" && wait $!', "sh", *single]
    one, two, pair = fastest([single, double, side_by_side], FOLDER_ROUNDS, "wall")
    yield Row(
        "Throughput of `-j 2` on the whole JDK",
        milliseconds(two),
        f"`-j 1`: {milliseconds(one)}",
        one / two,
        at_least(1.8),
    )
    yield Row(
        "Throughput of two processes, each on the whole JDK",
        milliseconds(pair),
        f"one: {milliseconds(one)}",
        2 * one / pair,
    )

    files = sample(context.corpus(language).files, PRINTED_BYTES)
    once, tenfold = (("--format", "json", "--paths", runner.listing(files * times)) for times in (1, 10))
    if run(parse(1, *once)) != run(parse(2, *once)):
        raise Failed("`-j 2` prints something other than `-j 1`")

    def peak(command: Command) -> int:
        kilobytes = runner.scratch / "peak"
        run([program("time"), "--format=%M", "--output", kilobytes, *command], keep_output=False)
        return 1024 * int(kilobytes.read_text())

    few, many = peak(parse(2, *once)), peak(parse(2, *tenfold))
    yield Row(
        "Peak memory of `-j 2`, printing 10 times the files",
        megabytes(many),
        megabytes(few),
        many / few,
        at_most(2),
    )


def search(context: Context, _language: str) -> Iterator[Row]:
    coppice, folder = context.runner.coppice, fetch("java")
    commands: list[Command] = [
        [coppice, "search", "-j1", "$A.equals($B)", folder],
        [coppice, "parse", "-j1", "-q", folder],
    ]
    searching, parsing = fastest(commands, 3, "cpu")
    yield Row(
        "Searching the whole JDK for `$A.equals($B)`",
        milliseconds(searching),
        f"parsing it: {milliseconds(parsing)}",
        searching / parsing,
        at_most(1.5),
    )
