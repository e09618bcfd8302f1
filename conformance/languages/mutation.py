"""Makes a likely mistake in a valid file: one token dropped, doubled or replaced by another of the file."""

import random
from collections.abc import Sequence
from typing import NamedTuple

from conformance.languages.language import Span


class Mutant(NamedTuple):
    text: bytes
    offset: int
    change: str


def _join(*pieces: bytes) -> bytes:
    """Keeps neighbours from fusing into one token, and leaves indentation as it is."""
    text = b""
    for piece in filter(None, pieces):
        touching = text and not text[-1:].isspace() and not piece[:1].isspace()
        text += b" " + piece if touching else piece
    return text


def _show(token: bytes) -> str:
    return repr(token[:30].decode(errors="replace"))


def mutate(text: bytes, tokens: Sequence[Span], generator: random.Random) -> Mutant:
    start, end = generator.choice(tokens)
    before, token, after = text[:start], text[start:end], text[end:]
    action = generator.choice(("drop", "double", "replace"))
    if action == "double":
        return Mutant(_join(before + token, token + after), start, f"doubled {_show(token)}")
    others = [span for span in tokens if text[slice(*span)] != token] if action == "replace" else []
    if not others:
        return Mutant(_join(before, after.lstrip(b" \t")), start, f"dropped {_show(token)}")
    other = text[slice(*generator.choice(others))]
    return Mutant(_join(before, other, after), start, f"replaced {_show(token)} by {_show(other)}")
