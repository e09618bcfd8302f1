"""Checks fragments and reparsing on the corpus of a bundled language.

  cuts   no random cut of a file is refused as a fragment
  edits  after each random edit or undo, the reparsed tree is that of a new parse

Run it as `python3 -m conformance.languages.services`. Status: 0 if all are right, 1 if not, 77 if the
corpus cannot be had.
"""

import argparse
import subprocess
import sys
from pathlib import Path

from conformance import corpora

COUNTS = {"cuts": 5000, "edits": 10_000}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("language", choices=("c", "java", "json", "lua", "pascal", "python"))
    parser.add_argument("check", choices=COUNTS)
    parser.add_argument("--count", type=int, metavar="N")
    parser.add_argument("--program", type=Path, default=Path("build/coppice_services"), metavar="BINARY")
    parser.add_argument("--suites", type=Path, default=corpora.ROOT / "../shared/suites", metavar="FOLDER")
    options = parser.parse_args()
    try:
        files = corpora.of_language(options.language, options.suites)
    except corpora.Unavailable as error:
        print(f"skipped: {error}", file=sys.stderr)
        return corpora.SKIPPED
    count = str(options.count or COUNTS[options.check])
    paths = b"".join(bytes(path) + b"\n" for path in files)
    return subprocess.run([options.program, options.check, options.language, count], input=paths).returncode


if __name__ == "__main__":
    sys.exit(main())
