"""The output formats of `coppice parse`."""

import math
import re
import shutil
import subprocess
import unittest
from typing import Any

from harness import CALC, CYCLE, SUM, CommandTest


def nodes(tree: Any) -> list[Any]:
    return [tree] + [node for child in tree.get("children", []) for node in nodes(child)]


def catalan(n: int) -> int:
    return math.comb(2 * n, n) // (n + 1)


def count_in_json(tree: Any) -> int:
    """Counts derivations from the printed forest, which shows that it loses none."""
    counts: dict[int, int] = {}

    def count(node: Any) -> int:
        if "ref" in node:
            return counts[node["ref"]]
        parts = [count(child) for child in node.get("children", [])]
        total = sum(parts) if node["kind"] == "amb" else math.prod(parts)
        counts[node.get("id", 0)] = total
        return total

    return count(tree)


class Sexp(CommandTest):
    def test_is_indented_with_fields(self) -> None:
        self.assertEqual(self.parse(CALC, "x = a + b;"), ("""(Program
  (Stmt.assign
    name: (Id "x")
    value: (Exp.add
      (Id "a")
      (Id "b"))))
""", ""))

    def test_text_is_a_json_string(self) -> None:
        output, _ = self.parse(CALC, "'\"\\\n\x1bé'", "--start", "Text")
        self.assertEqual(output, r'''(Text "'\"\\\n\u001bé'")''' + "\n")

    def test_all_adds_anonymous_leaves_and_comments(self) -> None:
        output, _ = self.parse(CALC, "print /*c*/ a;", "--all", "--format", "trees")
        self.assertEqual(output, '(Program (Stmt.print "print" (Comment "/*c*/") (Id "a") ";"))\n')

    def test_root_is_the_start_rule_unless_there_is_one_named_node(self) -> None:
        grammar = '_S = f:A | A A | "x" | "(" A ")" | ();\nA = "a";'
        for text, tree in {
            "a": "(A)", "aa": "(_S (A) (A))", "x": "(_S)", "(a)": "(_S (A))", "": "(_S)"
        }.items():
            self.assertEqual(self.parse(grammar, text, "--format", "trees")[0], tree + "\n")

    def test_small_ambiguity_is_written_out(self) -> None:
        readings = ["(E.add (E) (E.add (E) (E)))", "(E.add (E.add (E) (E)) (E))"]
        output = " ".join(self.parse(SUM, "b+b+b")[0].split())
        self.assertIn(output, ["(amb {} {})".format(*order) for order in (readings, readings[::-1])])

    def test_large_ambiguity_defines_each_label_once_and_before_its_use(self) -> None:
        output, _ = self.parse(SUM, "b" + "+b" * 30)
        self.assertLess(len(output), 1_000_000)
        defined: set[str] = set()
        for label, mark in re.findall(r"#(\d+)([=#])", output):
            self.assertEqual(label in defined, mark == "#")
            defined.add(label)
        self.assertEqual(defined, set(re.findall(r"#(\d+)#", output)))


class Derivations(CommandTest):
    def test_count(self) -> None:
        self.assertEqual(self.parse(SUM, "b" + "+b" * 60, "--format", "count")[0], f"{catalan(60)}\n")
        self.assertEqual(self.parse(SUM, "b", "--format", "count")[0], "1\n")
        self.assertEqual(self.parse(SUM, "b+", "--format", "count", status=1)[0], "0\n")
        self.assertEqual(self.parse(CYCLE, "aa", "--format", "count")[0], "infinite\n")

    def test_count_multiplies_separate_ambiguities(self) -> None:
        output, _ = self.parse('S = X*; X = "a" -> one | "a" -> two;', "a" * 500, "--format", "count")
        self.assertEqual(output, f"{2 ** 500}\n")

    def test_trees_are_all_different(self) -> None:
        lines = self.parse(SUM, "b" + "+b" * 5, "--format", "trees")[0].splitlines()
        self.assertEqual((len(lines), len(set(lines))), (42, 42))

    def test_limit(self) -> None:
        for arguments, count in [((), 100), (("--limit", "7"), 7)]:
            output, _ = self.parse(SUM, "b" + "+b" * 20, "--format", "trees", *arguments)
            self.assertEqual(len(output.splitlines()), count)

    def test_every_format_ends_on_a_cycle(self) -> None:
        self.assertEqual(len(set(self.parse(CYCLE, "aa", "--format", "trees")[0].splitlines())), 100)
        self.assertIn("#1#", self.parse(CYCLE, "aa")[0])
        self.assertEqual(self.parse_json(CYCLE, "aa", "--all")["status"], "ambiguous")
        self.assertIn("diamond", self.parse(CYCLE, "aa", "--format", "dot")[0])

    def test_every_format_takes_deep_nesting_in_linear_space(self) -> None:
        depth = 100_000
        grammar = 'S = "(" S ")" -> nest | "a" -> one | "a" -> two | "b";'
        for core in "ab":
            for name in ["sexp", "status", "count", "trees", "json", "dot"]:
                output, _ = self.parse(grammar, "(" * depth + core + ")" * depth, "--format", name)
                self.assertLess(len(output), 150 * depth)


class Json(CommandTest):
    def test_shape_with_offsets_in_bytes(self) -> None:
        name = {"kind": "Id", "start": 1, "end": 3, "field": "name", "text": "é"}
        value = {"kind": "Id", "start": 6, "end": 7, "field": "value", "text": "b"}
        statement = {"kind": "Stmt.assign", "start": 1, "end": 8, "children": [name, value]}
        tree = {"kind": "Program", "start": 1, "end": 8, "children": [statement]}
        expected = {"path": "<stdin>", "status": "ok", "errors": [], "tree": tree}
        self.assertEqual(self.parse_json(CALC, " é = b; "), expected)

    def test_error(self) -> None:
        result = self.parse_json(CALC, "a = b;\né = ;", status=1)
        self.assertEqual((result["status"], result["tree"]["kind"]), ("error", "Program"))
        (error,) = result["errors"]
        self.assertIn("`;`", error.pop("message"))
        self.assertEqual(error, {"line": 2, "column": 5, "start": 12})

    def test_all_gives_back_the_text(self) -> None:
        text = "/*a*/ x /*b*/ = (y /*c*/) /*d*/; /*e*/"
        leaves = [node for node in nodes(self.parse_json(CALC, text, "--all")["tree"]) if "text" in node]
        self.assertEqual(
            " ".join(leaf["text"] for leaf in leaves), "/*a*/ x /*b*/ = ( y /*c*/ ) /*d*/ ; /*e*/"
        )
        self.assertEqual([leaf["text"] for leaf in leaves if leaf.get("anonymous")], list("=();"))
        self.assertEqual(sum(leaf.get("comment", False) for leaf in leaves), 5)

    def test_all_keeps_the_comments_around_a_lone_leaf(self) -> None:
        tree = self.parse_json(CALC, "/*a*/ x /*b*/", "--all", "--start", "Exp")["tree"]
        self.assertEqual([child["text"] for child in tree["children"]], ["/*a*/", "x", "/*b*/"])

    def test_empty_nodes_sit_after_the_leaf_before_them(self) -> None:
        grammar = 'layout = " "; S = E "a" E B E; B = E "b" E; E = ();'
        for mode in [(), ("--plain",)]:
            tree = self.parse_json(grammar, " a  b ", *mode)["tree"]
            spans = [(node["start"], node["end"]) for node in nodes(tree) if node["kind"] == "E"]
            self.assertEqual(spans, [(1, 1), (2, 2), (4, 4), (5, 5), (5, 5)])

    def test_forest_holds_every_derivation(self) -> None:
        for grammar, text in [(SUM, "b" + "+b" * 12), ('S = X* X* X*; X = "a" | "a" "a";', "a" * 20)]:
            for mode in [(), ("--plain",), ("--all",)]:
                count = int(self.parse(grammar, text, "--format", "count")[0])
                self.assertEqual(count_in_json(self.parse_json(grammar, text, *mode)["tree"]), count)


class Dot(CommandTest):
    def test_readings_share_their_nodes(self) -> None:
        output, _ = self.parse(SUM, "b+b+b", "--format", "dot")
        self.assertEqual([output.count(f'label="{kind}"') for kind in ["amb", "E.add", "E"]], [1, 4, 3])

    def test_text_stays_text(self) -> None:
        output, _ = self.parse(CALC, "print '\"];&lt;\\N';", "--format", "dot")
        self.assertIn(r'''label="Text\n'\"];&amp;lt;\\N'"''', output)

    @unittest.skipUnless(shutil.which("dot"), "Graphviz is not installed")
    def test_graphviz_reads_it(self) -> None:
        output, _ = self.parse(CALC, "x = '\"\x1b" + "é" * 20_000 + "';", "--format", "dot", "--all")
        drawn = subprocess.run(["dot", "-Tplain"], input=output, capture_output=True, text=True, check=True)
        self.assertEqual((drawn.stdout.count("\nnode "), drawn.stderr), (6, ""))
