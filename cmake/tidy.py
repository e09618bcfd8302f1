"""Runs clang-tidy on C++ sources, several as one unit.

Most of clang-tidy's time goes to the standard headers, so the files of one folder and target are included
into one, as in the unity build.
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

Flags = tuple[str, ...]


def read_commands(build: Path) -> dict[Path, tuple[str, Flags]]:
    """Each file's target and flags."""
    commands = {}
    for entry in json.loads((build / "compile_commands.json").read_text()):
        words = shlex.split(entry["command"])
        output = words.index("-o")
        commands[Path(entry["file"]).resolve()] = words[output + 1].partition(".dir/")[0], tuple(
            words[1:output]
        )
    return commands


def findings(file: Path, flags: Flags) -> str:
    command = ["clang-tidy", "--quiet", f"--config-file={CONFIG}", str(file), "--", *flags]
    result = subprocess.run(command, capture_output=True, text=True)
    if result.returncode == 0:
        return ""
    return result.stdout or f"{file}: clang-tidy failed:\n{result.stderr}"


def check_unit(files: list[Path], flags: Flags) -> str:
    if len(files) == 1:
        return findings(files[0], flags)
    with tempfile.NamedTemporaryFile("w", suffix=".cpp") as unit:
        unit.writelines(f'#include "{file}"\n' for file in files)
        unit.flush()
        return findings(Path(unit.name), flags)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--jobs", type=int, default=1)
    parser.add_argument("build", type=Path, help="the folder of compile_commands.json")
    parser.add_argument("files", type=Path, nargs="+")
    options = parser.parse_args()

    commands = read_commands(options.build)
    status = 0
    groups: dict[tuple[Path, str, Flags], list[Path]] = defaultdict(list)
    for file in (name.resolve() for name in options.files):
        if file in commands:
            includes_itself = "HWY_TARGET_INCLUDE" in file.read_text()
            groups[(file if includes_itself else file.parent, *commands[file])].append(file)
        else:
            print(f"{file}: error: no target compiles this file")
            status = 1

    with ThreadPoolExecutor(options.jobs) as pool:
        jobs = [pool.submit(check_unit, files, flags) for (_, _, flags), files in groups.items()]
        for job in jobs:
            if report := job.result():
                print(report, end="", flush=True)
                status = 1
    return status


if __name__ == "__main__":
    sys.exit(main())
