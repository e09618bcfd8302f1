"""`coppice search` and `coppice rewrite`."""

import json
import os
import random
import subprocess

from harness import CALC, CommandTest


class Search(CommandTest):
    def found(self, pattern, text, language="python", *more):
        output, _ = self.run_command("search", "-g", language, *more, "--", pattern, text=text)
        return [line.split(": ", 1)[1] for line in output.splitlines()]

    def test_each_match_has_its_place_and_one_line(self):
        self.write("d/a.py", "é = f(f(1),\n      2)\n")
        self.assertEqual(
            self.run_command("search", "f($$$A)", "d")[0], "d/a.py:1:5: f(f(1), 2)\nd/a.py:1:7: f(1)\n"
        )

    def test_holes(self):
        calls = "f(); f(a); f(1); f(a, 1); f(a + b, a+b); f(a, b, 1)"
        for pattern, expected in {
            "f($A)": ["f(a)", "f(1)"],
            "f(${A:Name})": ["f(a)"],
            "f($A, $A)": ["f(a + b, a+b)"],
            "f($_, $_)": ["f(a, 1)", "f(a + b, a+b)"],
            "f($$$A, 1)": ["f(1)", "f(a, 1)", "f(a, b, 1)"],
            "f(a, $$$A)": ["f(a)", "f(a, 1)", "f(a, b, 1)"],
            "f( )": ["f()"],
        }.items():
            with self.subTest(pattern):
                self.assertEqual(self.found(pattern, calls), expected)

    def test_every_language(self):
        for language, pattern, text, expected in [
            (
                "java",
                "$A.equals(null)",
                "class A { boolean b = x.y /**/ .equals(null); }",
                "x.y /**/ .equals(null)",
            ),
            (
                "java",
                "if ($C) return;",
                "class A { void f() { if (a) return; if (b) f(); } }",
                "if (a) return;",
            ),
            ("java", r"\$a + $B", "class A { int b = $a + 1, c = a + 1; }", "$a + 1"),
            ("java", "class $N { $$$M }", "class A { int a; int b; }", "class A { int a; int b; }"),
            ("c", "free($P); $P = 0;", "void f() { free(a); b = 0; free(b); b = 0; }", "free(b); b = 0;"),
            ("lua", "local $A = require($M)", "local a = require('b')", "local a = require('b')"),
            ("json", '"a": $V', '{"a": [1], "b": 2}', '"a": [1]'),
            ("pascal", "$A := $A + 1", "program p; begin a := a + 1; b := a + 1 end.", "a := a + 1"),
            ("python", "if $C:\n  $$$B", "def f():\n    if a:\n        b\n        c\n", "if a: b c"),
            (self.write("calc.cop", CALC), "print $A + $B;", "print a; print a + b;", "print a + b;"),
        ]:
            with self.subTest(pattern):
                self.assertEqual(self.found(pattern, text, language), [expected])

    def test_json(self):
        output, _ = self.run_command("search", "--format", "json", "-g", "lua", "f($A)", text='f("é")')
        self.assertEqual(
            json.loads(output),
            {
                "path": "<stdin>",
                "line": 1,
                "column": 1,
                "kind": "Call",
                "start": 0,
                "end": 7,
                "text": 'f("é")',
                "captures": {"A": {"start": 2, "end": 6, "text": '"é"'}},
            },
        )

    def test_status(self):
        self.assertEqual(self.run_command("search", "g()", self.write("a.py", "f()"), status=1), ("", ""))
        self.assertIn("ends too soon", self.run_command("search", "f(", "a.py", status=2)[1])
        self.assertIn("`Nope`", self.run_command("search", "f(${A:Nope})", "a.py", status=2)[1])
        output, messages = self.run_command("search", "f()", self.write("b.py", "x = = 1\nf()"), status=1)
        self.assertEqual(output, "b.py:2:1: f()\n")
        self.assertIn("b.py:1:5: error", messages)

    def test_languages_that_do_not_know_the_pattern_are_left_out(self):
        self.write("a.py", "f(1)")
        self.write("b.json", "1")
        output, messages = self.run_command("search", "f($A)", ".")
        self.assertEqual(output, "./a.py:1:1: f(1)\n")
        self.assertIn("b.json: warning", messages)


class Rewrite(CommandTest):
    def rewritten(self, pattern, replacement, text, language="python"):
        return self.run_command("rewrite", "--write", "-g", language, "--", pattern, replacement, text=text)[
            0
        ]

    def test_brackets_only_where_they_are_needed(self):
        for text, expected in {
            "twice(a)": "a * 2",
            "twice(a + b)": "(a + b) * 2",
            "twice(a * b)": "a * b * 2",
            "c / twice(a)": "c / (a * 2)",
            "twice(a) + c": "a * 2 + c",
            "twice(a + b).c": "((a + b) * 2).c",
            "twice(twice(a + b))": "(a + b) * 2 * 2",
            "f(twice(a), twice(b - c))": "f(a * 2, (b - c) * 2)",
        }.items():
            for language, frame in [
                ("python", "x = %s\n"),
                ("java", "class A { int x = %s; }"),
                ("c", "int x = %s;"),
                ("lua", "x = %s"),
            ]:
                with self.subTest(text=text, language=language):
                    self.assertEqual(
                        self.rewritten("twice($A)", "$A * 2", frame % text, language), frame % expected
                    )

    def test_brackets_of_one_match_make_another_need_them(self):
        self.assertEqual(
            self.rewritten("f()", "lambda: z", "f() ** f(), await f()"),
            "(lambda: z) ** (lambda: z), await (lambda: z)",
        )

    def test_no_brackets_where_they_may_not_stand(self):
        frame = "class A { void m() { %s; } }"
        self.assertEqual(
            self.rewritten("f($A)", "g($A * 2)", frame % "f(a + b)", "java"), frame % "g((a + b) * 2)"
        )

    def test_an_empty_run_takes_its_separator_along(self):
        self.assertEqual(self.rewritten("f($$$A)", "g(1, $$$A)", "f(); f(a, b)"), "g(1); g(1, a, b)")

    def test_lines_are_indented_to_their_place(self):
        self.assertEqual(
            self.rewritten("check($A)", "if not $A:\n    fail()", "def f():\r\n\tcheck(a or b)\r\n\tg()\r\n"),
            "def f():\r\n\tif not (a or b):\r\n\t    fail()\r\n\tg()\r\n",
        )

    def test_the_encoding_stays(self):
        for encoding, head in [
            ("utf-8-sig", ""),
            ("utf-16", ""),
            ("utf-32", ""),
            ("cp1252", ""),
            ("koi8-r", "# coding: koi8-r\n"),
        ]:
            with self.subTest(encoding):
                self.write("a.py", f"{head}f('°')  # °\r\nx".encode(encoding))
                self.run_command("rewrite", "--write", "f($A)", "g($A, '°')", "a.py")
                self.assertEqual(self.read("a.py"), f"{head}g('°', '°')  # °\r\nx".encode(encoding))

    def test_permissions_and_links_stay(self):
        for name in ("a.py", "hard.py"):
            (self.folder / self.write(name, "f(1)")).chmod(0o750)
        os.symlink("a.py", self.folder / "0.py")
        os.link(self.folder / "hard.py", self.folder / "other.py")
        self.run_command("rewrite", "--write", "f($A)", "f($A + 1)", ".")
        self.assertEqual(sorted(os.listdir(self.folder)), ["0.py", "a.py", "hard.py", "other.py"])
        self.assertTrue((self.folder / "0.py").is_symlink())
        for path in self.folder.iterdir():
            self.assertEqual((path.read_text(), path.stat().st_mode & 0o777), ("f(1 + 1)", 0o750))

    def test_text_that_the_encoding_cannot_hold(self):
        self.write("a.py", b"# coding: latin-1\nf('\xe9')")
        self.assertIn("left alone", self.run_command("rewrite", "--write", "f($A)", "я", "a.py", status=1)[1])

    def test_patch_turns_the_diff_into_what_write_gives(self):
        dice = random.Random(1)
        lines = ["f(a)", "x", "y", "z", "", "f(a); f(b)", "f(\n  c)", "# é"]
        for number in range(60):
            text = dice.choice(["", "\ufeff"]) + "\n".join(
                dice.choices(lines, [1, 3, 3, 3, 1, 1, 1, 1], k=number)
            )
            for folder in "ab":
                self.write(f"{folder}/{number} .py", text.replace("\n", "\r\n") if number % 5 == 0 else text)
        diff, _ = self.run_command("rewrite", "f($A)", "g(\n$A)", "a")
        subprocess.run(
            ["patch", "--binary", "--quiet", "--fuzz=0", "-p0"],
            input=diff.encode(),
            cwd=self.folder,
            check=True,
        )
        self.run_command("rewrite", "--write", "f($A)", "g(\n$A)", "b")
        for path in (self.folder / "a").iterdir():
            self.assertEqual(path.read_bytes(), self.read(f"b/{path.name}"))
