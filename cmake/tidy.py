"""Runs clang-tidy on C++ sources, several as one unit.

Most of clang-tidy's time goes to the standard headers, so neighbours that are compiled alike are included
into one file. If that has a finding, which may be only a clash of private names, each is checked alone.
"""

import argparse
import json
import shlex
import subprocess
import sys
import tempfile
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

CONFIG = Path(__file__).resolve().parent.parent / ".clang-tidy"
FILES_PER_UNIT = 12

Flags = tuple[str, ...]


def read_flags(build: Path) -> dict[Path, Flags]:
    flags = {}
    for entry in json.loads((build / "compile_commands.json").read_text()):
        words = shlex.split(entry["command"])
        flags[Path(entry["file"]).resolve()] = tuple(words[1:words.index("-o")])
    return flags


def findings(file: Path, flags: Flags) -> str:
    command = ["clang-tidy", "--quiet", f"--config-file={CONFIG}", str(file), "--", *flags]
    result = subprocess.run(command, capture_output=True, text=True)
    if result.returncode == 0:
        return ""
    return result.stdout or f"{file}: clang-tidy failed:\n{result.stderr}"


def check_unit(files: list[Path], flags: Flags) -> str:
    if len(files) > 1:
        with tempfile.NamedTemporaryFile("w", suffix=".cpp") as unit:
            unit.writelines(f'#include "{file}"\n' for file in files)
            unit.flush()
            if not findings(Path(unit.name), flags):
                return ""
    return "".join(findings(file, flags) for file in files)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--jobs", type=int, default=1)
    parser.add_argument("build", type=Path, help="the folder of compile_commands.json")
    parser.add_argument("files", type=Path, nargs="+")
    options = parser.parse_args()

    flags = read_flags(options.build)
    status = 0
    groups: dict[tuple[Path, Flags], list[Path]] = defaultdict(list)
    for file in (name.resolve() for name in options.files):
        if file in flags:
            groups[file.parent, flags[file]].append(file)
        else:
            print(f"{file}: error: no target compiles this file")
            status = 1

    with ThreadPoolExecutor(options.jobs) as pool:
        jobs = [
            pool.submit(check_unit, files[first:first + FILES_PER_UNIT], shared_flags)
            for (_, shared_flags), files in groups.items()
            for first in range(0, len(files), FILES_PER_UNIT)
        ]
        for job in jobs:
            if report := job.result():
                print(report, end="", flush=True)
                status = 1
    return status


if __name__ == "__main__":
    sys.exit(main())
