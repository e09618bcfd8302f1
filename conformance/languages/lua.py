"""Lua's reference is `luac5.4 -p`. It shows neither tokens nor a tree, so a pattern finds the tokens."""

import re
import subprocess
from collections.abc import Sequence
from pathlib import Path

from conformance import corpora
from conformance.languages.language import Language, Span

# Good for valid files only.
_LEXEME = re.compile(
    rb"""
      \A\#[^\n]*
    | --\[(?P<comment_level>=*)\[.*?\](?P=comment_level)\]
    | --[^\r\n]*
    | (?P<token>
          \[(?P<level>=*)\[.*?\](?P=level)\]
        | "(?:\\.|[^"\\])*" | '(?:\\.|[^'\\])*'
        | 0[xX](?:[pP][+-]|[\w.])* | \.?\d(?:[eE][+-]|[\w.])*
        | \w+
        | \.{2,3} | :: | << | >> | // | [=~<>]= | \S
      )
    """,
    re.VERBOSE | re.DOTALL,
)


class Lua(Language):
    def corpus(self) -> list[Path]:
        return corpora.files("lua", "penlight")

    def accepts(self, files: Sequence[Path]) -> list[bool]:
        luac = corpora.program("luac5.4")
        return [subprocess.run([luac, "-p", path], capture_output=True).returncode == 0 for path in files]

    def tokens(self, files: Sequence[Path]) -> list[list[Span]]:
        lexemes = (_LEXEME.finditer(path.read_bytes()) for path in files)
        return [[match.span() for match in matches if match["token"]] for matches in lexemes]


LANGUAGE = Lua()
