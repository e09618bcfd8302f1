"""The trees that CPython and javac give, in a form that added brackets and blocks do not change."""

import ast
import re
import subprocess
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from conformance import corpora
from conformance.languages.command import CommandFailed

Reference = Callable[[str], object]  # gives None for a text that it refuses


@contextmanager
def reference_for(language: str) -> Iterator[Reference | None]:
    if language != "java":
        yield python_shape if language == "python" else None
        return
    program = Path(__file__).parent.with_name("Javac.java")
    options = ["-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-XX:+DisplayVMOutputToStderr"]
    command = [corpora.program("java"), *options, str(program), "shapes"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as javac:

        def java_shape(text: str) -> bytes | None:
            assert javac.stdin and javac.stdout
            data = text.encode()
            javac.stdin.write(len(data).to_bytes(4, "big") + data)
            javac.stdin.flush()
            answer = javac.stdout.readline().strip()
            if not re.fullmatch(rb"error|[0-9a-f-]{36}", answer):
                raise CommandFailed(f"javac has stopped, or answers {answer!r}")
            return None if answer == b"error" else answer

        yield java_shape


def python_shape(text: str) -> object:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            return _shape(ast.parse(text))
    except (SyntaxError, ValueError, MemoryError):  # the last is for deep brackets
        return None


def _shape(node: object) -> object:
    if isinstance(node, list):
        return [_shape(item) for item in node]
    if isinstance(node, ast.Name):
        return node.id
    if not isinstance(node, ast.AST):
        return repr(node)
    if isinstance(node, ast.BoolOp):  # `(a or b) or c` is `a or b or c`
        while isinstance(first := node.values[0], ast.BoolOp) and isinstance(first.op, type(node.op)):
            node.values[:1] = first.values
    if isinstance(node, ast.Delete):  # `del (a, b)` is `del a, b`
        node.targets = [a for it in node.targets for a in (it.elts if isinstance(it, ast.Tuple) else [it])]
    return type(node), [_shape(getattr(node, name)) for name in node._fields]
