"""Runs the measuring program, the command and other programs, and reads their figures."""

import json
import resource
import subprocess
import sys
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Literal, NamedTuple


class Failed(Exception):
    """A measurement could not be taken."""


class Job(NamedTuple):
    parser: str
    grammar: str
    files: Sequence[Path]


class Timing(NamedTuple):
    seconds: float
    refused: int


class Cost(NamedTuple):
    seconds: float
    peak: int
    refused: int


class Survey(NamedTuple):
    status: str
    forks: int
    tokens: int


Command = Sequence[str | Path]
Clock = Literal["wall", "cpu"]


def progress(text: str) -> None:
    print(text, file=sys.stderr, flush=True)


def run(command: Command, keep_output: bool = True) -> str:
    output = subprocess.PIPE if keep_output else subprocess.DEVNULL
    result = subprocess.run(command, stdout=output, stderr=subprocess.PIPE, text=True, errors="replace")
    if result.returncode != 0:
        shown = " ".join(map(str, command[:6]))
        raise Failed(f"`{shown}` ended with status {result.returncode}\n{result.stderr[-1000:]}".strip())
    return result.stdout


def children_cpu() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def fastest(commands: Sequence[Command], rounds: int, clock: Clock) -> list[float]:
    """The least time of each command, when they take turns."""
    now = children_cpu if clock == "cpu" else time.perf_counter

    def seconds(command: Command) -> float:
        start = now()
        run(command, keep_output=False)
        return now() - start

    table = [[seconds(command) for command in commands] for _ in range(rounds)]
    return [min(column) for column in zip(*table)]


@dataclass
class Runner:
    build: Path
    scratch: Path
    _lists: int = 0

    @property
    def coppice(self) -> Path:
        return self.build / "coppice"

    @property
    def program(self) -> Path:
        return self.build / "bench" / "coppice_bench"

    def setting(self, name: str) -> str:
        """A value of the build's CMake cache."""
        lines = (self.build / "CMakeCache.txt").read_text().splitlines()
        return next(line.partition("=")[2] for line in lines if line.startswith(f"{name}:"))

    def write(self, name: str, content: bytes) -> Path:
        path = self.scratch / name
        path.write_bytes(content)
        return path

    def listing(self, files: Sequence[Path]) -> Path:
        self._lists += 1
        return self.write(f"list-{self._lists}", b"".join(bytes(path) + b"\n" for path in files))

    def time(self, jobs: Sequence[Job], rounds: int) -> list[Timing]:
        """The least CPU time of each job, with all their repetitions shuffled together."""
        lists = {files: self.listing(files) for files in {tuple(job.files) for job in jobs}}
        command: list[str | Path] = [self.program, "time"]
        for job in jobs:
            command += [job.parser, job.grammar, lists[tuple(job.files)]]
        command += [f"--benchmark_repetitions={rounds}", "--benchmark_enable_random_interleaving=true"]
        timings: list[list[Timing]] = [[] for _ in jobs]
        for entry in json.loads(run([*command, "--benchmark_format=json"]))["benchmarks"]:
            if entry["run_type"] == "iteration":
                index = int(entry["name"].partition("/")[0])
                timings[index].append(Timing(entry["cpu_time"] / 1e3, int(entry["refused"])))
        return [min(repetitions) for repetitions in timings]

    def once(self, job: Job, under: Command = ()) -> Cost:
        """One pass in a new process, whose heap has no past."""
        command = [*under, self.program, "once", job.parser, job.grammar, self.listing(job.files)]
        seconds, peak, refused = run(command).split()
        if job.parser == "coppice" and int(refused):
            raise Failed(f"Coppice does not parse {job.files[0].name}")
        return Cost(float(seconds), int(peak), int(refused))

    def least_costs(self, grammar: str, files: Sequence[Path], rounds: int) -> list[Cost]:
        """Coppice's quickest `once` on each file, when they take turns."""
        table = [[self.once(Job("coppice", grammar, [path])) for path in files] for _ in range(rounds)]
        return [min(column) for column in zip(*table)]

    def survey(self, grammar: str, files: Sequence[Path]) -> list[Survey]:
        lines = run([self.program, "survey", grammar, self.listing(files)]).splitlines()
        return [Survey(status, int(forks), int(tokens)) for status, forks, tokens in map(str.split, lines)]
