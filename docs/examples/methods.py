import sys

import coppice

tree = coppice.Grammar.bundled("java").parse_file(sys.argv[1])
if tree.status != "ok" or tree.root is None:
    sys.exit("\n".join(map(str, tree.diagnostics)))
for method in tree.root.descendants("MethodDeclaration"):
    if name := method.child("name"):
        print(name.text)
