"""The figures, their targets and the table that shows them."""

from dataclasses import dataclass, field

TITLES = {"json": "JSON", "java": "Java", "python": "Python", "c": "C", "lua": "Lua", "pascal": "Pascal"}


def number(value: float) -> str:
    return f"{value:,.0f}" if value >= 100 else f"{value:.3g}"


def megabytes(size: float) -> str:
    return f"{number(size / 1e6)} MB"


def milliseconds(seconds: float) -> str:
    return f"{number(seconds * 1e3)} ms"


@dataclass(frozen=True)
class Target:
    bound: float
    at_least: bool

    def met_by(self, value: float) -> bool:
        return value >= self.bound if self.at_least else value <= self.bound

    def __str__(self) -> str:
        return f"{'≥' if self.at_least else '≤'} {number(self.bound)}"


def at_least(bound: float) -> Target:
    return Target(bound, at_least=True)


def at_most(bound: float) -> Target:
    return Target(bound, at_least=False)


@dataclass(frozen=True)
class Row:
    """`figure` is the ratio of `ours` to `theirs` where there are two sides."""

    measure: str
    ours: str
    theirs: str
    figure: float
    target: Target | None = None

    @property
    def missed(self) -> bool:
        return self.target is not None and not self.target.met_by(self.figure)

    def cells(self) -> tuple[str, ...]:
        goal = f"{self.target}{', missed' if self.missed else ''}" if self.target else ""
        return self.measure, self.ours, self.theirs, number(self.figure), goal


@dataclass
class Report:
    rows: list[Row] = field(default_factory=list)
    speeds: dict[str, dict[str, float]] = field(default_factory=dict)  # MB/s by language and parser
    notes: list[str] = field(default_factory=list)
    problems: list[str] = field(default_factory=list)  # what makes a figure wrong or absent

    def table(self) -> str:
        """Markdown, aligned to be read on a terminal too."""
        lines = [("Measure", "Coppice", "Against", "Figure", "Target"), *(row.cells() for row in self.rows)]
        widths = [max(map(len, column)) for column in zip(*lines)]
        lines.insert(1, tuple("-" * width for width in widths))
        return "".join(f"| {' | '.join(map(str.ljust, line, widths))} |\n" for line in lines)
