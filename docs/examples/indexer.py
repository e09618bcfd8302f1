"""Lists the definitions of Python files with their documentation, and the calls that each makes."""

import sys

import coppice

DEFINITIONS = ["Stmt.class", "Stmt.function"]


def scope(node: coppice.Node | None) -> list[str]:
    names = []
    while node:
        if node.kind in DEFINITIONS and (name := node.child("name")):
            names.append(name.text)
        node = node.parent
    return names[::-1]


for path in sys.argv[1:]:
    tree = coppice.Grammar.bundled("python").parse_file(path)
    if tree.status != "ok" or tree.root is None:
        sys.exit("\n".join(map(str, tree.diagnostics)))
    for node in tree.root.descendants([*DEFINITIONS, "Exp.call"]):
        place = f"{path}:{node.start_position[0]}: {'.'.join(scope(node)) or '<module>'}"
        if callee := node.child("function"):
            print(place, "calls", callee.text)
        elif body := node.child("body"):
            first = body.children[0].child("value") if body.children[0].kind == "Stmt.expression" else None
            docstring = [first.text] if first and first.kind == "String" else []
            print(place, "is defined", *[it.text for it in node.leading_comments], *docstring)
