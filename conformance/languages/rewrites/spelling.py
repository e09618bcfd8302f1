"""Writes a meant tree as text, with every bracket and block that it may need, and no care for layout."""

from conformance.languages.rewrites.dialects import Dialect, among
from conformance.languages.rewrites.phrases import OPTIONAL_BLOCK, OPTIONAL_GROUP, Parsed, Phrase

# Python's
_CLAUSES = "Elif Else Except ExceptStar Finally"
_COMPOUND = "Stmt.if Stmt.while Stmt.for Stmt.try Stmt.with Stmt.match Stmt.function Stmt.class"
_UNSPACED = "FString Format"


def spell(dialect: Dialect, tree: Phrase) -> str:
    return (_indented(tree, "") if dialect.indented else _free(dialect, tree)) + "\n"


def _free(dialect: Dialect, phrase: Phrase) -> str:
    if phrase.is_leaf or isinstance(phrase, Parsed):
        return phrase.text
    parts = [_free(dialect, child) for child in phrase.children]
    if phrase.kind == OPTIONAL_GROUP:
        return f"({parts[0]})"
    if phrase.kind == OPTIONAL_BLOCK and dialect.block:
        separator = f" {dialect.between_statements} "
        return f"{dialect.block[1]} {separator.join(parts)} {dialect.block[2]}"
    return " ".join(parts)


def _indented(phrase: Phrase, margin: str) -> str:
    """`margin` is that of the line on which the phrase starts."""
    if phrase.is_leaf or (isinstance(phrase, Parsed) and _keeps_its_lines(phrase, margin)):
        return phrase.text
    if phrase.kind == OPTIONAL_BLOCK:
        return "pass"
    if phrase.kind == "File":
        return "\n".join(_indented(child, "") for child in phrase.children if child.is_named)
    inner = margin + "    "
    if among(phrase.kind, "Block"):
        return "".join(f"\n{inner}{_indented(child, inner)}" for child in phrase.children if child.is_named)
    text = ""
    for child in phrase.children:
        if child.kind == "Case":
            text += f"\n{inner}{_indented(child, inner)}"
        elif among(child.kind, _CLAUSES):
            text += f"\n{margin}{_indented(child, margin)}"
        elif child.kind == "Decorator":
            text += f"{_indented(child, margin)}\n{margin}"
        else:
            is_last = child is phrase.children[-1] or child.kind in ("Conversion", "Format")
            text += _indented(child, margin) + ("" if is_last or among(phrase.kind, _UNSPACED) else " ")
    return f"({text})" if phrase.kind == OPTIONAL_GROUP else text


def _keeps_its_lines(phrase: Parsed, margin: str) -> bool:
    if among(phrase.kind, f"{_COMPOUND} {_CLAUSES} Case"):
        return phrase.line_before == margin.encode()
    return not among(phrase.kind, "File Block")
