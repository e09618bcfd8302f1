"""Runs `coppice parse` on a batch of files and reads its answers."""

import json
import subprocess
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from conformance.languages.language import Node, Span, walk

JSON_DEPTH = 20_000  # a long operator chain is a deep tree


class CommandFailed(Exception):
    """The command crashed, refused the grammar or skipped a file."""


@dataclass(frozen=True)
class Coppice:
    binary: Path
    grammar: str

    def statuses(self, files: Sequence[Path]) -> list[str]:
        """`ok`, `ambiguous` or `error` for each file."""
        return [line.rpartition(b"\t")[2].decode() for line in self._parse(files, "status")]

    def trees(self, files: Sequence[Path]) -> list[Node | None]:
        """Each file's tree, if it has exactly one."""
        results = map(json.loads, self._parse(files, "json"))
        return [result["tree"] if result["status"] == "ok" else None for result in results]

    def leaves(self, files: Sequence[Path]) -> list[list[Span]]:
        """Where the leaves of each valid file are, without comments and those that are only line breaks."""
        return [
            [
                (node["start"], node["end"])
                for node in walk(json.loads(line)["tree"])
                if node.get("text", "").strip() and not node.get("comment")
            ]
            for line in self._parse(files, "json", "--all")
        ]

    def _parse(self, files: Sequence[Path], output_format: str, *more: str) -> list[bytes]:
        if not files:
            return []
        with tempfile.NamedTemporaryFile() as listing:
            listing.write(b"".join(bytes(path) + b"\n" for path in files))
            listing.flush()
            options = ["-g", self.grammar, "--format", output_format, "--paths", listing.name, *more]
            result = subprocess.run([self.binary.absolute(), "parse", *options], capture_output=True)
        lines = result.stdout.splitlines()
        if result.returncode not in (0, 1) or len(lines) != len(files):
            messages = result.stderr.decode(errors="replace")[-2000:]
            raise CommandFailed(
                f"{self.binary} ended with status {result.returncode} "
                f"after {len(lines)} of {len(files)} files:\n{messages}"
            )
        return lines
