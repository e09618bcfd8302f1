"""Checks `rewrite` on the corpora, with codemods that are drawn from their own subtrees.

  meaning   each result has the tree that the substitution means, and loses no comment without a warning;
            under 2% of the matches are left alone. CPython and javac confirm the results in their languages.
  identity  a pattern that is rewritten to itself changes no byte of any whole file

A codemod may go against the grammar's rules at some match: `a.b` also matches where it is assigned to, and
a deletion may empty a list that needs an item. Such a rewrite must not be wrong either. It is counted apart,
since it often has no right text.

Run it as `PYTHONPATH=build/python python3 -m conformance.languages.rewrites`. Status: 0 if all are right,
1 if not, 77 if a corpus cannot be had.
"""

import argparse
import sys
from pathlib import Path

from conformance import corpora
from conformance.languages.rewrites import corpus, runs
from conformance.languages.rewrites.dialects import DIALECTS


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("check", choices=("meaning", "identity"))
    parser.add_argument("languages", nargs="*", metavar="LANGUAGE", help=f"default: {', '.join(DIALECTS)}")
    parser.add_argument("--count", type=int, metavar="N", help="rewrites (10000), or files (all)")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--cases", type=int, default=2, metavar="N", help="cases to print of each kind (2)")
    parser.add_argument("--replay", nargs=2, metavar=("CASE", "FOLDER"), help="run one, and save its texts")
    parser.add_argument("--suites", type=Path, default=corpora.ROOT / "../shared/suites", metavar="FOLDER")
    options = parser.parse_args()
    if unknown := set(options.languages) - DIALECTS.keys():
        parser.error(f"unknown language {min(unknown)!r}")
    sys.setrecursionlimit(20_000)  # a long operator chain is a deep tree
    failed = skipped = False
    for language in options.languages or DIALECTS:
        dialect = DIALECTS[language]
        try:
            files = corpus.collections(dialect, options.suites)
            if options.replay:
                passed = runs.replay(dialect, files, options.replay[0], Path(options.replay[1]))
            elif options.check == "identity":
                passed = runs.check_identity(dialect, files, options.seed, options.count, options.cases)
            else:
                count = options.count or 10_000
                passed = runs.check_rewrites(dialect, files, options.seed, count, options.cases)
            failed |= not passed
        except corpora.Unavailable as error:
            print(f"skipped {language}: {error}", file=sys.stderr)
            skipped = True
        sys.stdout.flush()
    return 1 if failed else corpora.SKIPPED if skipped else 0


if __name__ == "__main__":
    sys.exit(main())
