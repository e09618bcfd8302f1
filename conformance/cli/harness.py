"""Runs the command that $COPPICE names, in a folder that each test has to itself."""

import json
import os
import pty
import subprocess
import tempfile
import unittest
from pathlib import Path
from typing import Any

COPPICE = os.path.abspath(os.environ["COPPICE"])
ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(COPPICE).parent
SUITES = Path(os.environ.get("COPPICE_SUITES", ROOT / "../shared/suites"))
TIMEOUT = 120

SUM = 'E = E "+" E -> add | "b";\n'
CYCLE = 'S = S S | "a" | ();\n'
CALC = r"""
extensions "calc";
layout = [ \t\r\n] | Comment;
Program = Stmt*;
Stmt = name:Id "=" value:Exp ";" -> assign | "print" Exp ";" -> print;
Exp = Id | Text | "(" Exp ")" -> group | Exp "+" Exp -> add;
priority Exp: left(add);
token Id = [\p{L}]+;
token Text = "'" [^']* "'";
token Comment = "/*" until("*/");
Id != keywords;
Id keywords -/- [\p{L}];
"""


class CommandTest(unittest.TestCase):
    maxDiff = None

    def setUp(self) -> None:
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def write(self, name: str, content: str | bytes) -> str:
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return name

    def read(self, name: str) -> bytes:
        return (self.folder / name).read_bytes()

    def start(self, *arguments: str, **options: Any) -> "subprocess.Popen[bytes]":
        streams = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
        return subprocess.Popen([COPPICE, *arguments], cwd=self.folder, **(streams | options))

    def run_command(
        self, *arguments: str, text: str | bytes = "", status: int = 0, **options: Any
    ) -> tuple[str, str]:
        """Checks the exit status, and gives standard output and standard error."""
        with self.start(*arguments, **options) as process:
            try:
                streams = process.communicate(text.encode() if isinstance(text, str) else text, TIMEOUT)
            finally:
                process.kill()
        output, messages = (os.fsdecode(stream or b"") for stream in streams)
        self.assertEqual(process.returncode, status, messages + output[:2000])
        return output, messages

    def parse(self, grammar: str, text: str | bytes, *arguments: str, status: int = 0) -> tuple[str, str]:
        name = self.write("grammar.cop", grammar)
        return self.run_command("parse", "-g", name, *arguments, text=text, status=status)

    def parse_json(self, grammar: str, text: str | bytes, *arguments: str, status: int = 0) -> Any:
        return json.loads(self.parse(grammar, text, "--format", "json", *arguments, status=status)[0])

    def on_terminal(self, *arguments: str, **environment: str) -> str:
        """What a terminal receives from both streams."""
        reader, writer = pty.openpty()
        received = b""
        with self.start(*arguments, stdout=writer, stderr=writer, env={"TERM": "xterm"} | environment):
            os.close(writer)
            try:
                while piece := os.read(reader, 65536):
                    received += piece
            except OSError:  # how Linux says that the other end is closed
                pass
        os.close(reader)
        return received.decode()
