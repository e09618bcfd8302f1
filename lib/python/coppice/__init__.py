"""A scannerless GLR parser. Offsets are bytes of a tree's text in UTF-8."""

from ._coppice import (
    Cancellation,
    Capture,
    Comment,
    Cursor,
    Diagnostic,
    Fragment,
    Grammar,
    GrammarError,
    Limits,
    Match,
    Node,
    ParseError,
    Pattern,
    Suggestion,
    Tree,
    __version__,
)

__all__ = [
    "Cancellation",
    "Capture",
    "Comment",
    "Cursor",
    "Diagnostic",
    "Fragment",
    "Grammar",
    "GrammarError",
    "Limits",
    "Match",
    "Node",
    "ParseError",
    "Pattern",
    "Suggestion",
    "Tree",
    "__version__",
]
