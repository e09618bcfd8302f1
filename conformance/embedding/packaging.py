"""Builds a project outside the checkout in each way that Coppice can be taken in, and parses a Java file.

Run it as `python3 -m conformance.embedding.packaging [WAY...]`. The git ways take the last commit. Each of
shared, fetch, wheel and pip-git compiles all of Coppice, which takes minutes.
"""

import argparse
import os
import shlex
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

from conformance.corpora import ROOT

EXAMPLES = ROOT / "docs" / "examples"
JAVA = "class A { void first() {} int second() { return 2; } }"


class Failed(Exception):
    pass


class Trial:
    """One way, in a folder of its own."""

    def __init__(self, folder: Path, build: Path) -> None:
        self.folder = folder
        self.build = build
        self.java = folder / "A.java"
        self.java.write_text(JAVA)
        self.project = Path(shutil.copytree(EXAMPLES, folder / "project"))

    def run(self, *command: str | Path, **environment: str) -> str:
        inherited = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
        result = subprocess.run(
            command, cwd=self.folder, env=inherited | environment, capture_output=True, text=True
        )
        if result.returncode != 0:
            raise Failed(
                f"`{shlex.join(map(str, command))}` failed:\n{result.stdout[-3000:]}{result.stderr[-3000:]}"
            )
        return result.stdout

    def expect(self, wanted: str, *command: str | Path, **environment: str) -> None:
        if (found := self.run(*command, **environment)) != wanted:
            raise Failed(f"{command[0]} printed {found!r}, not {wanted!r}")

    def expect_methods(self, *command: str | Path, **environment: str) -> None:
        self.expect("first\nsecond\n", *command, self.java, **environment)

    def compile(self, source: Path, build: str, targets: list[str], *options: str) -> Path:
        self.run("cmake", "-S", source, "-B", build, *options)
        self.run("cmake", "--build", build, "--parallel", str(os.cpu_count()), "--target", *targets)
        return self.folder / build

    def use_with_cmake(self, *options: str) -> None:
        built = self.compile(self.project, "built", ["methods", "calculator"], *options)
        self.expect_methods(built / "methods")
        self.expect("7\n", built / "calculator", "1 + 2 * 3")

    def install_and_move(self) -> Path:
        self.run("cmake", "--install", self.build, "--prefix", self.folder / "first")
        return (self.folder / "first").rename(self.folder / "moved")

    def prefix(self) -> None:
        self.use_with_cmake(f"-DCMAKE_PREFIX_PATH={self.install_and_move()}")

    def pkg_config(self) -> None:
        self.use_with_pkg_config(self.install_and_move())

    def use_with_pkg_config(self, prefix: Path) -> None:
        (description,) = prefix.rglob("coppice.pc")
        flags = self.run(
            "pkg-config", "--cflags", "--libs", "coppice", PKG_CONFIG_PATH=str(description.parent)
        )
        self.run(
            "cc",
            "-std=c99",
            "-pedantic-errors",
            self.project / "methods.c",
            "-o",
            "methods",
            *shlex.split(flags),
        )
        self.expect_methods("./methods", LD_LIBRARY_PATH=str(description.parent.parent))

    def deb(self) -> None:
        """Unpacks the package, which unlike installing it needs no root."""
        self.run("cpack", "--config", self.build / "CPackConfig.cmake", "-B", self.folder)
        (package,) = self.folder.glob("coppice_*.deb")
        self.run("dpkg", "--extract", package, "root")
        self.expect("ok\n", "root/usr/bin/coppice", "parse", "--format=status", self.java)
        self.use_with_cmake(f"-DCMAKE_PREFIX_PATH={self.folder}/root/usr")

    def shared(self) -> None:
        self.build = self.compile(ROOT, "shared", ["all"], "-DBUILD_SHARED_LIBS=ON", "-DCOPPICE_TESTS=OFF")
        prefix = self.install_and_move()
        shutil.rmtree(self.build)
        symbols = self.run(
            "nm", "--dynamic", "--defined-only", "--demangle", next(prefix.rglob("libcoppice.so"))
        )
        for line in symbols.splitlines():
            name = line.split(" ", 2)[2].partition("(")[0]
            if "coppice" not in name or "internal" in name:
                raise Failed(f"the library exports {name}")
        self.use_with_cmake(f"-DCMAKE_PREFIX_PATH={prefix}")
        self.use_with_pkg_config(prefix)

    def fetch(self) -> None:
        commit = self.run("git", "-C", ROOT, "rev-parse", "HEAD").strip()
        lists = self.project / "CMakeLists.txt"
        lists.write_text(
            lists.read_text().replace(
                "find_package(coppice REQUIRED)",
                "include(FetchContent)\n"
                f"FetchContent_Declare(coppice GIT_REPOSITORY {ROOT.as_uri()} GIT_TAG {commit})\n"
                "FetchContent_MakeAvailable(coppice)",
            )
        )
        unwanted = ("Catch2", "benchmark", "pybind11", "Python3")
        self.use_with_cmake(*(f"-DCMAKE_DISABLE_FIND_PACKAGE_{name}=ON" for name in unwanted))

    def use_with_pip(self, requirement: str | Path) -> None:
        self.run(sys.executable, "-m", "venv", "venv")
        self.run("venv/bin/pip", "install", "--no-index", requirement)
        self.expect_methods("venv/bin/python", self.project / "methods.py")

    def wheel(self) -> None:
        self.run(sys.executable, "-m", "pip", "wheel", "--no-index", ROOT / "lib" / "python")
        self.use_with_pip(next(self.folder.glob("coppice-*.whl")))

    def pip_git(self) -> None:
        self.use_with_pip(f"git+{ROOT.as_uri()}#subdirectory=lib/python")


WAYS: dict[str, Callable[[Trial], None]] = {
    "prefix": Trial.prefix,
    "pkg-config": Trial.pkg_config,
    "deb": Trial.deb,
    "shared": Trial.shared,
    "fetch": Trial.fetch,
    "wheel": Trial.wheel,
    "pip-git": Trial.pip_git,
}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("ways", nargs="*", metavar="WAY", help=f"default: all of {', '.join(WAYS)}")
    parser.add_argument("--build", type=Path, default=ROOT / "build", help="where the command has been built")
    options = parser.parse_args()
    if unknown := set(options.ways) - set(WAYS):
        parser.error(f"there is no way {unknown.pop()!r}")
    status = 0
    for way in options.ways or WAYS:
        with tempfile.TemporaryDirectory() as folder:
            try:
                WAYS[way](Trial(Path(folder), options.build.resolve()))
                print(f"{way}: works", flush=True)
            except Failed as error:
                print(f"{way}: {error}", flush=True)
                status = 1
    return status


if __name__ == "__main__":
    sys.exit(main())
