"""The Python package, and its examples."""

import ast
import gc
import json
import math
import pickle
import subprocess
import sys
import threading

import coppice
from harness import CALC, ROOT, SUM, CommandTest

EXAMPLES = ROOT / "docs" / "examples"


class Package(CommandTest):
    def test_kinds_fields_and_productions(self):
        python = coppice.Grammar.bundled("python")
        root = python.parse("# lead\nx = f(1) + g.h  # trail\n").root
        (call,) = root.descendants("Exp.call")
        self.assertEqual(call.kind_id, python.kind_id("Exp.call"))
        self.assertIn("function", python.all_kinds[call.kind_id].fields)
        self.assertEqual(call.child(python.field_id("function")).text, "f")
        self.assertEqual(python.fields[call.children[0].field_id], "function")
        self.assertEqual((call.production.rule, call.production.label), ("Exp", "call"))
        self.assertEqual([it.text for it in root.descendants("Exp")], ["f(1) + g.h", "f(1)", "g.h"])
        self.assertEqual([it.text for it in root.descendants(("Integer", "Exp.attribute"))], ["1", "g.h"])
        with self.assertRaisesRegex(ValueError, "did you mean `Exp.call`"):
            root.descendants("Exp.cal")
        line = root.children[0]
        self.assertEqual([it.text for it in line.leading_comments + line.trailing_comments],
                         ["# lead", "# trail"])

    def test_units_and_encodings(self):
        data = '["é😀", 1]'.encode("utf-16")
        tree = coppice.Grammar.bundled("json").parse(data)
        one = tree.root.children[1]
        self.assertEqual(tree.text[tree.to_units(one.start)], "1")
        self.assertEqual((tree.position(one.start, "utf16"), tree.offset(1, 9, "utf16")), ((1, 9), one.start))
        self.assertEqual(tree.from_units(8, "utf16"), one.start)
        self.assertRaisesRegex(ValueError, "no unit", tree.position, 0, "utf8")
        self.assertEqual(data.decode(tree.encoding).lstrip("\ufeff"), tree.text)
        edited = coppice.edit_bytes(data, [(one.start, one.end, "22")])
        self.assertEqual(edited, '["é😀", 22]'.encode("utf-16"))

    def test_a_bundled_grammar_is_one_grammar(self):
        pattern = coppice.Pattern(coppice.Grammar.bundled("python"), "f($X)")
        self.assertEqual(len(pattern.search(coppice.Grammar.bundled("python").parse("f(1)"))), 1)

    def test_the_indexer(self):
        text = '# About A.\nclass A:\n    def f(self):\n        "Of f."\n        return g.h(1)\nA()\n'
        command = [sys.executable, EXAMPLES / "indexer.py", self.write("a.py", text)]
        self.assertEqual(
            subprocess.run(command, cwd=self.folder, capture_output=True, text=True).stdout.splitlines(),
            [
                "a.py:2: A is defined # About A.",
                'a.py:3: A.f is defined "Of f."',
                "a.py:5: A.f calls g.h",
                "a.py:6: <module> calls A",
            ],
        )

    def test_nodes_keep_their_tree_alive(self):
        node = coppice.Grammar.from_text(CALC).parse("é = b; /*c*/ print d;").root.children[0].child("value")
        gc.collect()
        self.assertEqual(
            (node.kind, node.field, node.text, node.start, node.start_position),
            ("Id", "value", "b", 5, (1, 5)),
        )
        self.assertEqual(node.parent.children[1], node)
        self.assertEqual([it.text for it in node.tree.root.descendants("Id")], ["é", "b", "d"])
        self.assertEqual([it.text for it in node.tree.comments], ["/*c*/"])
        cursor = coppice.Cursor(node.parent, all=True)
        self.assertTrue(cursor.to_last_child())
        self.assertEqual((cursor.node.text, cursor.depth, cursor.to_next_sibling()), (";", 1, False))

    def test_str_is_decoded_and_bytes_are_not(self):
        python, text = coppice.Grammar.bundled("python"), "# coding: latin-1\n'é'"
        self.assertEqual(python.parse(text).text, text)
        self.assertEqual(python.parse(text.encode("latin-1")).text, text)

    def test_faults(self):
        with self.assertRaises(coppice.GrammarError) as caught:
            coppice.Grammar.from_text("S = T;")
        self.assertEqual(pickle.loads(pickle.dumps(caught.exception)).diagnostics[0].column, 5)
        grammar = coppice.Grammar.bundled("json")
        tree = grammar.parse("[1", path="a.json")
        self.assertEqual(
            (tree.status, tree.failure, tree.root.children[-1].missing), ("error", "syntax", '"]"')
        )
        self.assertTrue(str(tree.diagnostics[0]).startswith("a.json:1:"))
        self.assertEqual(grammar.parse_file(b"absent\xff").diagnostics[0].path, "absent\udcff")
        self.assertEqual(grammar.parse("[1]", limits=coppice.Limits(input=2)).failure, "input_limit")
        self.assertRaises(ValueError, tree.format, "xml")

    def test_grammars_pickle_with_their_imports_edits_and_selection(self):
        grammar = coppice.Grammar.from_text(
            "import a; S = A;", resolve_import=lambda name: 'A = "a" -> a | "b" -> b;'
        )
        copy = pickle.loads(pickle.dumps(grammar.edit(add='A = "c";').select(without=["A.b"])))
        self.assertEqual([copy.parse(text).status for text in "abc"], ["ok", "error", "ok"])

    def test_another_thread_runs_during_a_parse_and_cancels_it(self):
        cancellation = coppice.Cancellation()
        threading.Timer(0.05, cancellation.cancel).start()
        tree = coppice.Grammar.from_text(SUM).parse("b" + "+b" * 5000, cancellation=cancellation)
        self.assertEqual(tree.failure, "cancelled")

    def test_ambiguity(self):
        tree = coppice.Grammar.from_text(SUM).parse("b+b+b+b")
        self.assertEqual((tree.count(), len(tree.root.alternatives)), (5, 3))
        left = tree.resolve(keep=lambda node: node.kind != "E.add" or node.start == 0)
        self.assertEqual(left.format("trees"), "(E.add (E.add (E.add (E) (E)) (E)) (E))\n")
        self.assertEqual(tree.resolve(choose=lambda node, readings: 0).status, "ok")
        self.assertEqual(coppice.Grammar.from_text('S = S | "a";').parse("a").count(), math.inf)

    def test_editing(self):
        lua = coppice.Grammar.bundled("lua")
        old = lua.parse("x = twice(a + b)")
        pattern = coppice.Pattern(lua, "twice($A)")
        self.assertEqual([match.captures["A"].text for match in pattern.search(old)], ["a + b"])
        new = old.reparse(pattern.rewrite(old, "$A * 2"))
        self.assertEqual(
            (old.text, new.text, old.changed_ranges(new)), ("x = twice(a + b)", "x = (a + b) * 2", [(4, 15)])
        )
        self.assertRaises(coppice.ParseError, pattern.rewrite, old, "$A *")
        self.assertEqual((bool(lua.fragment(") end")), bool(lua.fragment("( end"))), (True, False))
        self.assertEqual([it.text for it in lua.suggest("if a th")], ["then"])

    def test_matches_are_nodes(self):
        python = coppice.Grammar.bundled("python")
        tree = python.parse("g(0)\ndef f(a, b=1):\n    g(a)\n    return g(b)\n")
        (function,) = coppice.Pattern(python, "def $F($$$P): $$$B").search(tree)
        self.assertEqual(function.node, tree.root.children[1])
        self.assertEqual(function.captures["F"].node, function.node.child("name"))
        self.assertEqual([node.text for node in function.captures["P"].nodes], ["a", "b=1"])
        self.assertEqual([node.text for node in function.captures["B"].nodes], ["g(a)", "return g(b)"])
        self.assertIsNone(function.captures["B"].node)
        calls = coppice.Pattern(python, "g($A)").search(function.node)
        self.assertEqual([call.node.parent.kind for call in calls], ["Stmt.expression", "Stmt.return"])

    def test_matches_in_an_ambiguous_tree_are_nodes(self):
        sums = coppice.Grammar.from_text('E = E "+" E -> add | B; token B = "b";')
        matches = coppice.Pattern(sums, "$X+b").search(sums.parse("b+b+b"))
        self.assertEqual([(it.node.start, it.node.end) for it in matches], [(0, 5), (0, 3), (2, 5)])
        self.assertEqual([it.text for it in coppice.Pattern(sums, "b").search(matches[2].node)], ["b", "b"])

    def test_a_rewrite_reports_what_it_leaves_alone(self):
        python = coppice.Grammar.bundled("python")
        tree, pattern, reports = python.parse("f(1)\nx = f(2)"), coppice.Pattern(python, "f($A)"), []
        self.assertEqual(pattern.rewrite(tree, "assert $A", report=reports.append), [(0, 4, "assert 1")])
        self.assertEqual([(it.severity, it.start) for it in reports], [("error", 9)])
        with self.assertWarnsRegex(UserWarning, "2:5: error: this match is left alone"):
            pattern.rewrite(tree, "assert $A")

    def test_the_stub_names_all_that_there_is(self):
        stub = ast.parse((ROOT / "lib/python/coppice/_coppice.pyi").read_text())
        classes = {node.name: node.body for node in stub.body if isinstance(node, ast.ClassDef)}
        functions = {it.name for it in stub.body if isinstance(it, ast.FunctionDef)}
        self.assertEqual(set(classes) | functions, set(coppice.__all__) - {"__version__"})
        for name, body in classes.items():
            declared = {getattr(node, "name", None) or node.target.id for node in body}
            real = set(vars(getattr(coppice, name))) | ({"diagnostics"} if name.endswith("Error") else set())
            self.assertEqual(*({it for it in names if it[0] != "_"} for names in (declared, real)))


class Examples(CommandTest):
    def test_methods(self):
        path = self.folder / self.write("A.java", "class A { void f() {} }")
        self.assertEqual(subprocess.check_output([sys.executable, EXAMPLES / "methods.py", path]), b"f\n")

    def test_a_cluster_gives_the_totals_of_one_process(self):
        # Debian installs Dask for its own interpreter, which may not be the first on the path.
        probe = ["-c", "import coppice, distributed"]
        usable = [
            it
            for it in (sys.executable, "/usr/bin/python3")
            if subprocess.run([it, *probe], capture_output=True).returncode == 0
        ]
        if not usable:
            self.skipTest("Dask is not installed")
        for number in range(200):
            self.write(f"tree/{number % 7}/{number}.json", json.dumps([None] * number))
        self.write("tree/broken.json", "[1 2]")
        alone, cluster = (
            subprocess.run(
                [usable[0], EXAMPLES / "mine.py", "json", "tree", *more],
                cwd=self.folder,
                capture_output=True,
                text=True,
            )
            for more in ([], ["--workers", "2"])
        )
        for result in (alone, cluster):
            self.assertIn("broken.json:1:4: error", result.stderr)
            self.assertEqual(
                json.loads(result.stdout), {"files": 201, "failed": 1, "kinds": {"Array": 200, "Null": 19900}}
            )
