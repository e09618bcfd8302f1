"""Each word of a command line means itself."""

from harness import SUM, CommandTest

ODD = ["[slug]", "[a,b]", "[]", "[[x]]", "a,b", "{}", "++", "%%", "test", "a=b", "-1", "- x", "\x01x", '"q"']


class Arguments(CommandTest):
    def test_paths(self):
        for name in ["slug", "a", "b", "x", "[x]", *ODD]:
            self.write(f"{name}/f.py", "f(1)\n")
            self.write(f"{name}/python/t.test", "===\nt\n:error\n===\n(\n")
        for name in ODD:
            with self.subTest(name):
                self.assertEqual(self.run_command("parse", "--format=count", name)[0].count("f.py\t1"), 1)
                self.assertEqual(self.run_command("search", "f($A)", name)[0].count("f.py:1:1"), 1)
                self.assertEqual(self.run_command("test", name)[0], "1 passed, 0 failed\n")
                self.run_command("rewrite", "--write", "f($A)", "g($A)", name)
                self.assertEqual(self.read(f"{name}/f.py"), b"g(1)\n")
        for name in ["slug", "a", "b", "x", "[x]"]:
            self.assertEqual(self.read(f"{name}/f.py"), b"f(1)\n")

    def test_values_of_options(self):
        self.write("g.cop", "import base; start E;")
        for name in ODD:
            with self.subTest(name):
                self.write(f"{name}/base.cop", SUM)
                for words in (["-I", name], [f"-I{name}"], ["-qI", name]):
                    self.run_command("parse", "--grammar=g.cop", *words, text="b")

    def test_patterns_and_replacements(self):
        for pattern, replacement, expected in [("[$A, $B]", "[$B,$A]", "[2,1]"), ("[1, 2]", "{}", "{}")]:
            output, _ = self.run_command("rewrite", "--write", "-gjson", pattern, replacement, text="[1, 2]")
            self.assertEqual(output, expected)

    def test_two_dashes_end_the_options_anywhere(self):
        names = [self.write(name, "1") for name in ["a.json", "-q", "--", "--help"]]
        for words in (["a.json", "--", *names[1:]], ["--", *names]):
            output, _ = self.run_command("parse", "-g", "json", "--format", "count", *words)
            self.assertEqual(output, "".join(f"{name}\t1\n" for name in names))
        self.assertEqual(self.run_command("search", "-g", "json", "1", "--", "-q")[0], "-q:1:1: 1\n")
        self.assertEqual(self.run_command("suggest", "-g", "json", "--at", "1:1", "--", "-q")[1], "")
        self.assertIn("proven", self.run_command("check", "--", "json")[0])

    def test_an_empty_value_does_not_take_the_next_word(self):
        output, _ = self.run_command("parse", "--encoding=", self.write("a.json", "1"))
        self.assertEqual(output, '(Number "1")\n')

    def test_a_word_too_many_is_named(self):
        self.assertIn(": [b];", self.run_command("check", "json", "--", "[b]", status=2)[1])
