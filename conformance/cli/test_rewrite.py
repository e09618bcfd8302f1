"""That `coppice rewrite` keeps the meaning. Each line of rewrite_cases.jsonl is a search or a rewrite."""

import json
from pathlib import Path

from harness import SUM, CommandTest

GRAMMARS = json.loads(Path(__file__).with_name("rewrite_grammars.json").read_text())
CASES = [json.loads(line) for line in Path(__file__).with_name("rewrite_cases.jsonl").open()]


class Rewrite(CommandTest):
    def rewrite(self, grammar, pattern, replacement, text, *more, status=0):
        return self.run_command(
            "rewrite", "--write", "-g", grammar, *more, "--", pattern, replacement, text=text, status=status
        )

    def check(self, case):
        grammar = case["grammar"]
        if grammar in GRAMMARS:
            grammar = self.write("own.cop", GRAMMARS[grammar])
        if "matches" in case:
            found, _ = self.run_command(
                "search", "-g", grammar, "--", case["pattern"], text=case["input"], status=not case["matches"]
            )
            self.assertEqual(len(found.splitlines()), case["matches"], found)
            return
        left_alone = case.get("left_alone", 0)
        text, messages = self.rewrite(
            grammar, case["pattern"], case["replacement"], case["input"], status=min(left_alone, 1)
        )
        self.assertEqual(text, case["want"])
        self.assertEqual(messages.count("error: this match is left alone"), left_alone)
        self.assertEqual(messages.count("warning: this comment"), case.get("dropped_comments", 0))

    def test_cases(self):
        for case in CASES:
            with self.subTest(case["name"]):
                self.check(case)

    def test_cases_with_crlf(self):
        for case in CASES:
            if "\n" in case["input"] and "\r" not in case["input"] and case["grammar"] not in GRAMMARS:
                texts = {key: case[key].replace("\n", "\r\n") for key in ("input", "want") if key in case}
                with self.subTest(case["name"]):
                    self.check(case | texts)

    def test_a_match_that_is_left_alone_has_its_place_and_cause(self):
        self.write("a.py", "x = f(1)\nf(2)\ny = f(k=1)\n")
        _, messages = self.run_command("rewrite", "--write", "f($A)", "assert $A", ".", status=1)
        self.assertIn("a.py:1:5: error: this match is left alone, since `x = assert 1` would not", messages)
        self.assertEqual(self.read("a.py"), b"x = f(1)\nassert 2\ny = f(k=1)\n")
        _, messages = self.rewrite("python", "f($A)", "$A\ng()", "f(k=1)", status=1)
        self.assertIn("would change the meaning of the Argument.keyword `k=1`", messages)

    def test_a_dropped_comment_is_quoted(self):
        text, messages = self.rewrite("lua", "f($$$_)", "", "f(a, -- why\n  b)\ng()\n")
        self.assertEqual(text, "g()\n")
        self.assertIn("1:6: warning: this comment is deleted with its code: `-- why`", messages)

    def test_a_diff_keeps_the_lines_that_stay_in_a_match(self):
        self.write("a.lua", "if a then\n  b()\nend\n")
        diff, _ = self.run_command("rewrite", "if $C then $$$B end", "repeat $$$B until $C", "a.lua")
        self.assertEqual(diff.splitlines()[3:], ["-if a then", "+repeat", "   b()", "-end", "+until a"])

    def test_despite_errors(self):
        frame = "class K { void m() { x = %s; int = 1; y = %s; z = f(2 3);\nw = 4\nv = %s; } }"
        text = frame % ("f(a + 1)", "f(b)", "f(c)")
        self.assertEqual(self.rewrite("java", "f($$$A)", "$$$A * 2", text, status=1)[0], "")
        new, messages = self.rewrite("java", "f($$$A)", "$$$A * 2", text, "--despite-errors", status=1)
        self.assertEqual(new, frame % ("(a + 1) * 2", "b * 2", "c * 2"))
        self.assertIn("error: unexpected", messages)
        self.assertIn("1:59: error: this match is left alone, since it is too near a syntax error", messages)

    def test_an_ambiguous_grammar_gets_brackets_that_leave_one_reading(self):
        grammar = self.write("sum.cop", SUM + 'E = "(" E ")" -> group | "f" E "." -> call;')
        self.assertEqual(self.rewrite(grammar, "f$A.", "$A+b", "fb+b.")[0], "(b+b)+b")

    def test_many_matches_on_one_line_stay_within_a_small_limit(self):
        for separator in (", ", " + "):
            text = separator.join(["twice(a + b)"] * 2000)
            new, _ = self.rewrite("python", "twice($A)", "$A * 2", text, "--max-work", "1K")
            self.assertEqual(new, separator.join(["(a + b) * 2"] * 2000))

    def test_matches_that_nest_deeply(self):
        new, _ = self.rewrite("python", "$A + $B", "add($A, $B)", " + ".join("a" * 5001))
        self.assertEqual(new, "add(" * 5000 + "a" + ", a)" * 5000)

    def test_600_holes(self):
        holes = [f"$HOLE{number}" for number in range(600)]
        names = [f"v{number}" for number in range(600)]
        for grammar, frame, separator in [
            ("python", "f(%s)", ", "),
            ("python", "%s", "\n"),
            ("c", "int a[] = {%s};", ", "),
        ]:
            with self.subTest(frame):
                pattern, replacement, text, want = (
                    frame % separator.join(items) for items in (holes, holes[::-1], names, names[::-1])
                )
                self.assertEqual(self.rewrite(grammar, pattern, replacement, text)[0], want)

    def test_explain(self):
        output, _ = self.run_command("search", "--explain", "-g", "c", "--rule", "Exp", "sizeof($X)")
        self.assertIn('(Exp.sizeof_type "sizeof" "(" $X ")")\n', output)
        self.assertIn('(Exp.group "(" $X ")")', output)
        self.write("a.lua", "f() g()")
        output, messages = self.run_command("search", "--explain", "f()\n$$$R", "a.lua")
        self.assertEqual(output, "a.lua:1:1: f() g()\n")
        self.assertIn('(seq (Stmt.call (Call (Id "f") "(" ")")) $$$R)\n', messages)
