"""Unfinished and broken text: `coppice fragment`, `coppice suggest`, and recovery."""

import json
import random

from harness import CALC, ROOT, CommandTest

PAPER = """
layout = " ";
Stat = "if" Exp "then" Stat | "if" Exp "then" Stat "else" Stat | Id ":=" Exp;
Exp = Id | Int | Exp "+" Exp | Exp "*" Exp | "(" Exp ")";
token Id = [a-z]+;
token Int = [0-9]+;
Id != keywords;
Id Int keywords -/- [a-z0-9];
"""


class Fragments(CommandTest):
    def fragment(self, grammar, text, *more, status=0):
        return self.run_command("fragment", "-g", grammar, *more, text=text, status=status)

    def test_the_example_of_rekers_and_koorn(self):
        output, _ = self.fragment(self.write("paper.cop", PAPER), ") + 5 then if")
        self.assertEqual(output.splitlines()[0], "if ( <Exp> ) + 5 then if <Exp> then <Stat>")

    def test_a_refusal_names_the_place(self):
        self.assertIn("<stdin>:1:5: error", self.fragment("json", "1, [}", status=1)[1])

    def test_anywhere(self):
        self.fragment("json", 'ue, "a', status=1)
        self.fragment("json", 'ue, "a', "--anywhere")


class Suggestions(CommandTest):
    def suggest(self, text, place):
        grammar = self.write("calc.cop", CALC)
        return set(self.run_command("suggest", "-g", grammar, "--at", place, text=text)[0].splitlines())

    def test_what_may_come(self):
        self.assertEqual(self.suggest("a = b;\nc = (d ", "2:8"), {'")"', '"+"'})
        self.assertIn("<Exp>", self.suggest("a = b;", "1:5"))

    def test_a_word_is_finished(self):
        self.assertEqual(self.suggest("a = b; pri", "1:11"), {'"print"'})


class Recovery(CommandTest):
    def broken(self, language, text):
        output, _ = self.run_command("parse", "-g", language, "--format", "json", text=text, status=1)
        return json.loads(output)

    def test_each_mistake_gets_one_message(self):
        text = "class A {\n int a = ;\n void f() { g(1; }\n int b c;\n}"
        self.assertEqual([error["line"] for error in self.broken("java", text)["errors"]], [2, 3, 4])

    def test_messages_speak_the_language(self):
        for language, text, expected in [
            ("java", "class A { int class; }", "`class` is a reserved word"),
            ("java", "class A { int a = f(; }", "expected an expression or `)`"),
            ("lua", "x = (1 +\n 2", "`(`"),
            ("java", "class A { } /* a\n b", "comment"),
            ("lua", "x = [==[ a\n b ]]", "string is not closed"),
            ("python", "x = '''a\nb c\n", "string is not closed"),
            ("json", '["a', "string is not closed"),
        ]:
            with self.subTest(text):
                (error,) = self.broken(language, text)["errors"]
                self.assertIn(expected, error["message"])

    def test_several_brackets_close_at_once(self):
        output, _ = self.run_command("parse", "-g", "json", text='[[{"a": [1', status=1)
        self.assertEqual((output.count("(MISSING"), output.count("(Array")), (4, 3))

    def test_indented_blocks_survive(self):
        tree = self.broken("python", "def f():\n  if a:\n    b = = 1\n  c\ndef g(): pass\n")["tree"]
        self.assertEqual([node["start"] for node in tree["children"]], [0, 33])

    def test_it_ends_with_a_tree_and_few_messages_on_any_text(self):
        examples = sorted(ROOT.glob("grammars/*/example.*"))
        for path in examples:
            text = path.read_text()
            self.write(f"d/{path.name}", text * 30)
            for cut in range(0, len(text), 23):
                self.write(f"d/{cut}{path.suffix}.txt", text[:cut])
        self.write("d/noise", "".join(map(chr, random.Random(1).choices(range(9, 256), k=50_000))))
        for language in (path.parent.name for path in examples):
            paths = [f"d/{path.name}" for path in (self.folder / "d").iterdir()]
            output, _ = self.run_command(
                "parse", "-g", language, "--encoding=utf-8", "--format=json", *paths, status=1
            )
            for result in map(json.loads, output.split("\n")[:-1]):
                self.assertIsNotNone(result["tree"], (language, result))
                self.assertLessEqual(len(result["errors"]), 101)
