"""Peak memory, and how time and memory grow with the input."""

import math
from collections.abc import Iterator
from pathlib import Path

from bench import shapes
from bench.context import Context
from bench.report import TITLES, Row, at_most, megabytes, milliseconds
from bench.runner import Failed, Job, fastest, progress, run
from conformance.corpora import ROOT

FACTOR = 10
SCALING_ROUNDS = 3
CUBIC_LENGTH = 100
PLUS_SIGNS = 200
CASES = ROOT / "conformance" / "cases"


def memory(context: Context, language: str) -> Iterator[Row]:
    files = context.corpus(language).files
    text = shapes.real_code(language, files).text(FACTOR)
    large = context.runner.write("large", text)
    for name, inputs in (("corpus", files), (f"file of {megabytes(len(text))}", [large])):
        ours = context.runner.once(Job("coppice", language, inputs)).peak
        theirs = context.runner.once(Job("tree-sitter", language, inputs)).peak
        yield Row(f"Peak memory, {TITLES[language]} {name}", megabytes(ours),
                  f"tree-sitter: {megabytes(theirs)}", ours / theirs, at_most(1 / 3))


def scaling(context: Context, language: str) -> Iterator[Row]:
    """The table gets the worst shape for time and the worst for memory."""
    all_shapes = dict(shapes.SYNTHETIC[language])
    if language != "pascal":
        all_shapes[shapes.REAL_CODE] = shapes.real_code(language, context.corpus(language).files)
    times, peaks = [], []
    for name, shape in all_shapes.items():
        paths = [context.runner.write(f"{name} x{units}", shape.text(units)) for units in (1, FACTOR)]
        try:
            small, large = context.runner.least_costs(language, paths, SCALING_ROUNDS)
        except Failed as error:
            context.report.problems.append(f"scaling, {TITLES[language]}: {error}")
            continue
        what = f"at {FACTOR} times the input, {TITLES[language]} ({name})"
        times.append(Row(f"Time {what}", milliseconds(large.seconds), milliseconds(small.seconds),
                         large.seconds / small.seconds, at_most(12)))
        peaks.append(Row(f"Memory {what}", megabytes(large.peak), megabytes(small.peak),
                         large.peak / small.peak, at_most(12)))
        progress(f"  {name}: time {times[-1].figure:.1f} ({times[-1].ours}), "
                 f"memory {peaks[-1].figure:.1f} ({peaks[-1].ours})")
    yield from (max(rows, key=lambda row: row.figure) for rows in (times, peaks) if rows)


def dead_stacks(context: Context) -> Row:
    grammar = str(Path(__file__).with_name("forking.cop"))
    brackets = b"".join(b"?" + b"(" * depth + b")" * depth + b"!\n" for depth in (1, 3, 40))
    peaks = []
    for name, first, last in (("forking", b"a", b"y"), ("steady", b"b", b"z")):
        item = brackets.replace(b"?", first).replace(b"!", last)
        path = context.runner.write(name, shapes.Shape(b"", item, b"").text(2))
        if (context.runner.survey(grammar, [path])[0].forks > 0) != (name == "forking"):
            raise Failed("forking.cop no longer forks as its comment says")
        peaks.append(context.runner.once(Job("coppice", grammar, [path])).peak)
    return Row("Peak memory, a file that forks on each line", megabytes(peaks[0]),
               f"the same tree, no fork: {megabytes(peaks[1])}", peaks[0] / peaks[1], at_most(1.5))


def cubic(context: Context) -> Row:
    """Cubic growth gives 8 and quartic 16. The target lies between them."""
    paths = [context.runner.write(f"cubic x{times}", b"b" * CUBIC_LENGTH * times) for times in (1, 2)]
    small, large = context.runner.least_costs(str(CASES / "cubic.cop"), paths, SCALING_ROUNDS)
    return Row("Time at twice the input, worst-case grammar", milliseconds(large.seconds),
               milliseconds(small.seconds), large.seconds / small.seconds, at_most(11))


def catalan(context: Context) -> Row:
    path = context.runner.write("sum", b"b" + b"+b" * PLUS_SIGNS)
    command: list[str | Path] = [context.runner.coppice, "parse", "--format", "count"]
    command += ["-g", CASES / "catalan.cop", path]
    expected = str(math.comb(2 * PLUS_SIGNS, PLUS_SIGNS) // (PLUS_SIGNS + 1))
    if (count := run(command).strip()) != expected:
        raise Failed(f"a sum with {PLUS_SIGNS} plus signs has {expected} trees, not {count}")
    (seconds,) = fastest([command], SCALING_ROUNDS, "cpu")
    return Row(f"Seconds to count the trees of `b+b+…+b`, {PLUS_SIGNS} signs",
               f"{len(expected)} digits, exact", "", seconds)


def general(context: Context, _language: str) -> Iterator[Row]:
    return (measure(context) for measure in (dead_stacks, cubic, catalan))
