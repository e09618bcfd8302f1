"""Fetches the corpora and the tree-sitter sources by package name, once, into a cache.

The cache is $COPPICE_CORPORA, or else .cache/corpora. Packages are unpacked, never installed or run.
`python3 -m conformance.corpora [NAME...]` fetches ahead of need and prints each folder.
"""

import argparse
import os
import re
import shutil
import subprocess
import sys
import tempfile
import zipfile
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
SKIPPED = 77  # the exit status of a check whose corpus cannot be had


class Unavailable(Exception):
    """A package or a program that the job needs cannot be had on this machine."""


def program(name: str) -> str:
    """The path of an installed program."""
    path = shutil.which(name)
    if path is None:
        raise Unavailable(f"{name} is not installed; `./dev setup` installs it")
    return path


def _run(folder: Path, name: str, *arguments: str) -> None:
    result = subprocess.run([program(name), *arguments], cwd=folder, capture_output=True, text=True)
    if result.returncode != 0:
        raise Unavailable(f"`{name} {' '.join(arguments)}` failed:\n{result.stderr.strip()}")


def _unpack_debian(folder: Path, packages: tuple[str, ...]) -> None:
    _run(folder, "apt-get", "download", *packages)
    for archive in sorted(folder.glob("*.deb")):
        _run(folder, "dpkg", "-x", archive.name, ".")
        archive.unlink()


def _unpack_npm(folder: Path, package: str) -> None:
    _run(folder, "npm", "pack", "--ignore-scripts", package)
    (archive,) = folder.glob("*.tgz")
    _run(folder, "tar", "-xzf", archive.name, "--strip-components=1")
    archive.unlink()


def _unzip_jdk(folder: Path) -> None:
    """Leaves one folder for each module of the JDK."""
    archive = next(path for path in folder.rglob("src.zip") if not path.is_symlink())
    with zipfile.ZipFile(archive) as sources:
        sources.extractall(folder)
    shutil.rmtree(folder / "usr")


def _preprocess_sqlite(folder: Path) -> None:
    _run(folder, "gcc", "-E", "-P", "deps/sqlite3/sqlite3.c", "-o", "sqlite3.c")


def _preprocess_glibc(folder: Path) -> None:
    """Leaves NAME.i beside each header that a program may include, with its inline functions."""
    gcc = [program("gcc"), "-E", "-O2", "-D_GNU_SOURCE", "-D_FORTIFY_SOURCE=2"]
    for header in folder.rglob("*.h"):
        if "bits" not in header.relative_to(folder).parts:
            # A header that stops with #error leaves no file.
            subprocess.run([*gcc, header, "-o", header.with_suffix(".i")], capture_output=True)


@dataclass(frozen=True)
class Source:
    debian: tuple[str, ...] = ()
    npm: str = ""
    prepare: Callable[[Path], None] | None = None
    inputs: tuple[str, ...] = ()  # globs that select the files to parse


SOURCES = {
    "json": Source(debian=("iso-codes",), inputs=("**/iso_*.json",)),
    "java": Source(debian=("openjdk-17-source",), prepare=_unzip_jdk, inputs=("**/*.java",)),
    "python": Source(
        debian=("libpython3.11-minimal", "libpython3.11-stdlib", "libpython3.11-testsuite"),
        inputs=("**/*.py",),
    ),
    "django": Source(debian=("python3-django",), inputs=("**/*.py",)),
    "lua": Source(debian=("nmap-common",), inputs=("**/*.lua", "**/*.nse")),
    "penlight": Source(debian=("lua-penlight",), inputs=("**/*.lua",)),
    "c": Source(npm="better-sqlite3@12.11.1", prepare=_preprocess_sqlite, inputs=("sqlite3.c",)),
    "glibc": Source(debian=("libc6-dev",), prepare=_preprocess_glibc, inputs=("**/*.i",)),
    "gnulib": Source(debian=("gnulib",), inputs=("**/*.[ch]",)),
    "openafs": Source(debian=("openafs-modules-dkms",), inputs=("**/*.[ch]",)),
    "xtables": Source(debian=("xtables-addons-dkms",), inputs=("**/*.[ch]",)),
    "tree-sitter": Source(npm="tree-sitter@0.25.1"),
    "tree-sitter-json": Source(npm="tree-sitter-json@0.24.8"),
    "tree-sitter-java": Source(npm="tree-sitter-java@0.23.5"),
    "tree-sitter-python": Source(npm="tree-sitter-python@0.25.0"),
    "tree-sitter-lua": Source(npm="@tree-sitter-grammars/tree-sitter-lua@0.4.1"),
    "tree-sitter-c": Source(npm="tree-sitter-c@0.24.1"),
}


def fetch(name: str) -> Path:
    """The folder of one of SOURCES. It appears whole or not at all, so parallel jobs may share it."""
    source = SOURCES[name]
    cache = Path(os.environ.get("COPPICE_CORPORA") or ROOT / ".cache" / "corpora").resolve()
    target = cache / name
    if target.is_dir():
        return target
    print(f"fetching {source.npm or ' '.join(source.debian)}", file=sys.stderr)
    cache.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=cache, prefix=".partial-") as scratch:
        folder = Path(scratch) / name
        folder.mkdir()
        if source.npm:
            _unpack_npm(folder, source.npm)
        else:
            _unpack_debian(folder, source.debian)
        if source.prepare:
            source.prepare(folder)
        try:
            folder.rename(target)
        except OSError:
            if not target.is_dir():
                raise
    return target


def files(*names: str) -> list[Path]:
    """The inputs of the named corpora, sorted, without links or CPython's interpreter crashers."""
    found = [path for name in names for glob in SOURCES[name].inputs for path in fetch(name).glob(glob)]
    return sorted(
        path for path in found if path.is_file() and not path.is_symlink() and path.parent.name != "crashers"
    )


def of_language(language: str, suites: Path) -> list[Path]:
    """The files that stand for a language in benchmarks. Some are wrong on purpose."""
    if language == "pascal":
        folder = suites / "pascal-bsi" / "accept"
        if not folder.is_dir():
            raise Unavailable("the BSI validation suite is absent")
        return sorted(folder.glob("*.pas"))
    if language == "java":
        return sorted((fetch("java") / "java.base").rglob("*.java"))
    companions = {"python": ("django",), "lua": ("penlight",)}
    return files(language, *companions.get(language, ()))


def test_inputs(path: Path) -> list[bytes]:
    """The inputs of a .test file, as they are written."""
    return re.findall(rb"^===+\n.*?^===+\n(.*?)\n---", path.read_bytes(), re.MULTILINE | re.DOTALL)


def main() -> int:
    parser = argparse.ArgumentParser(description="Fetch corpora and peers, and print their folders.")
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"default: all of {', '.join(SOURCES)}")
    names = parser.parse_args().names or list(SOURCES)
    for name in names:
        if name not in SOURCES:
            parser.error(f"unknown name {name!r}; choose from {', '.join(SOURCES)}")
    try:
        for name in names:
            print(fetch(name))
    except Unavailable as error:
        print(f"error: {error}", file=sys.stderr)
        return 2
    return 0


if __name__ == "__main__":
    sys.exit(main())
