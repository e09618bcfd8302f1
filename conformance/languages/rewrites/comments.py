"""Checks that a rewrite loses no comment or directive without a warning, and harms none."""

import re
from collections import Counter
from collections.abc import Collection

import coppice

from conformance.languages.rewrites.comparison import Fault
from conformance.languages.rewrites.matches import Span
from conformance.languages.rewrites.phrases import Document


def check_comments(old: Document, new: Document, warned: Collection[Span]) -> Fault | None:
    before, after = old.comments, new.comments
    named = {start for start, _ in warned}
    if strays := named - {comment.start for comment in before}:
        return Fault("a warning names no comment", min(strays), is_in_result=False)
    due = [comment for comment in before if comment.start not in named]
    wanted = Counter(map(_words, due))
    kept = list(map(_words, after))
    for words in wanted - Counter(kept):
        # Two comments that come to end one line are read as one.
        if sum(other.count(words) for other in kept) < wanted[words]:
            start = next(comment.start for comment in due if _words(comment) == words)
            return Fault("a comment is lost", start, words[:60], is_in_result=False)
    if _conditionals_nest(before) and not _conditionals_nest(after):
        return Fault("a conditional directive has lost its other half", 0)
    if not _midline_directives(old, before) and (midline := _midline_directives(new, after)):
        return Fault("a directive no longer starts its line", midline[0].start, midline[0].text[:60])
    return None


def _words(comment: coppice.Comment) -> str:
    """A comment of several lines may be indented anew."""
    return " ".join(comment.text.split())


def _conditionals_nest(comments: list[coppice.Comment]) -> bool:
    depth = 0
    for comment in comments:
        if comment.kind == "Directive" and (word := re.match(r"#\s*(if|el|endif)", comment.text)):
            if word[1] != "if" and depth == 0:
                return False
            depth += {"if": 1, "el": 0, "endif": -1}[word[1]]
    return depth == 0


def _midline_directives(document: Document, comments: list[coppice.Comment]) -> list[coppice.Comment]:
    """Those after other text on their line, where the grammar takes them and a preprocessor does not."""
    data = document.data
    return [
        comment
        for comment in comments
        if comment.kind == "Directive"
        and comment.text.startswith("#")
        and data[data.rfind(b"\n", 0, comment.start) + 1:comment.start].strip()
    ]
