"""Counts the nodes of each kind in a source tree, in one process or on a Dask cluster."""

import argparse
import json
import sys
from collections import Counter
from collections.abc import Iterable, Iterator
from pathlib import Path

import coppice

FILES_PER_TASK = 32

Tally = tuple[Counter[str], list[str]]  # nodes by kind, and a message for each file that does not parse


def tally(grammar: coppice.Grammar, paths: list[Path]) -> Tally:
    kinds: Counter[str] = Counter()
    failures = []
    for path in paths:
        tree = grammar.parse_file(path)
        if tree.status == "error" or tree.root is None:
            failures.append(str(next(it for it in tree.diagnostics if it.severity == "error")))
        else:
            kinds.update(node.kind for node in tree.root.descendants())
    return kinds, failures


def on_cluster(
    grammar: coppice.Grammar, tasks: list[list[Path]], workers: int, scheduler: str | None
) -> Iterator[Tally]:
    from distributed import Client

    local = {"n_workers": workers, "threads_per_worker": 1, "dashboard_address": None, "host": "127.0.0.1"}
    with Client(scheduler) if scheduler else Client(**local) as client:
        shared = client.scatter(grammar, broadcast=True)  # pickled once for each worker
        for future in client.map(tally, [shared] * len(tasks), tasks):
            yield future.result()


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("language")
    parser.add_argument("folder", type=Path, help="the same path on every worker")
    parser.add_argument("--workers", type=int, default=0, help="start a local cluster of this many processes")
    parser.add_argument("--scheduler", help="the address of a running cluster")
    options = parser.parse_args()

    grammar = coppice.Grammar.bundled(options.language)
    paths = sorted(path for end in grammar.extensions for path in options.folder.resolve().rglob(f"*.{end}"))
    tasks = [paths[first:first + FILES_PER_TASK] for first in range(0, len(paths), FILES_PER_TASK)]
    tallies: Iterable[Tally] = (tally(grammar, task) for task in tasks)
    if options.workers or options.scheduler:
        tallies = on_cluster(grammar, tasks, options.workers, options.scheduler)

    totals: Counter[str] = Counter()
    failed = 0
    for kinds, failures in tallies:
        totals += kinds
        failed += len(failures)
        for failure in failures:
            print(failure, file=sys.stderr)
    print(json.dumps({"files": len(paths), "failed": failed, "kinds": totals}, indent=2, sort_keys=True))
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
