"""Prints the share of C files that parse without preprocessing, beside tree-sitter's.

Run it as `python3 -m conformance.languages.raw_c`. A file counts for Coppice if it has exactly one
tree, and for tree-sitter if its tree has no error.
"""

import argparse
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path

from conformance import corpora
from conformance.languages.command import CommandFailed, Coppice


def raw_corpora() -> dict[str, list[Path]]:
    names = ("gnulib", "openafs", "xtables")
    found = {corpora.SOURCES[name].debian[0]: corpora.files(name) for name in names}
    return found | {"libc6-dev": sorted(corpora.fetch("glibc").rglob("*.h"))}


def build_tree_sitter(folder: Path) -> Path:
    runtime = corpora.fetch("tree-sitter") / "vendor/tree-sitter/lib"
    grammar = corpora.fetch("tree-sitter-c") / "src"
    sources = [Path(__file__).with_name("tree_sitter_verdict.c"), runtime / "src/lib.c", grammar / "parser.c"]
    binary = folder / "verdict"
    gcc = corpora.program("gcc")
    subprocess.run([gcc, "-O1", f"-I{runtime}/include", *sources, "-o", binary], check=True)
    return binary


def count_clean(tree_sitter: Path, files: Sequence[Path]) -> int:
    return sum(subprocess.run([tree_sitter], input=path.read_bytes()).returncode == 0 for path in files)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--coppice", type=Path, default=Path("build/coppice"), metavar="BINARY")
    parser.add_argument("--grammar", default="c", metavar="FILE", help="instead of the bundled grammar")
    options = parser.parse_args()
    coppice = Coppice(options.coppice, options.grammar)
    try:
        with tempfile.TemporaryDirectory() as scratch:
            tree_sitter = build_tree_sitter(Path(scratch))
            print("| package | files | Coppice | tree-sitter |\n|---|---|---|---|")
            for package, files in raw_corpora().items():
                ours = coppice.statuses(files).count("ok") / len(files)
                theirs = count_clean(tree_sitter, files) / len(files)
                print(f"| `{package}` | {len(files):,} | {ours:.1%} | {theirs:.1%} |")
    except (corpora.Unavailable, CommandFailed, OSError, subprocess.CalledProcessError) as error:
        print(f"error: {error}", file=sys.stderr)
        return 2
    return 0


if __name__ == "__main__":
    sys.exit(main())
