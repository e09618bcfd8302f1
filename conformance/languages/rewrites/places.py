"""Which rule stands at a place of a document.

A tree does not say so: an `Id` may be an expression or the name of a field. The grammar is asked, by parsing
the document with a probe in that place.
"""

from conformance.languages.rewrites.dialects import Rule, among
from conformance.languages.rewrites.phrases import Parsed


class Places:
    """For one document."""

    def __init__(self) -> None:
        self._probed: dict[tuple[str, ...], bool] = {}

    def rule_at(self, phrase: Parsed) -> str:
        """A place that takes only a part of a rule, such as a target, is named as in `Exp:target`."""
        dialect = phrase.document.dialect
        rule = dialect.rule_for(phrase.kind)
        if rule is None or phrase.parent is None:
            return phrase.kind if among(phrase.kind, dialect.fragments) else phrase.kind.partition(".")[0]
        slot = phrase.node.field or phrase.parent.kind
        key = (phrase.parent.kind, slot, phrase.kind, str(lacks_list_brackets(phrase)))
        if key not in self._probed:
            self._probed[key] = _takes(phrase, rule)
        return rule.name if self._probed[key] else f"{rule.name}:{slot}"


def lacks_list_brackets(phrase: Parsed) -> bool:
    """As the argument of Lua's `f "x"` does."""
    return bool(phrase.list and phrase.list.bracketed) and phrase.siblings[-1] is phrase


def _takes(phrase: Parsed, rule: Rule) -> bool:
    document = phrase.document
    # Without a separator, a probe that starts a statement could continue the one before.
    begun = (outer for outer in phrase.ancestors() if outer.start == phrase.start)
    lead = ";" if any(outer.list and outer.list.separator == ";" for outer in begun) else ""
    probed = document.edited([(phrase.start, phrase.end, f"{lead}{rule.probe}")])
    node = probed.root.node.descendant_at(phrase.start + len(lead)) if probed.is_valid else None
    while node and node.start == phrase.start + len(lead):
        if node.kind == rule.probe_kind and node.text == rule.probe:
            return True
        node = node.parent
    return False
