"""`coppice check`, `coppice compile`, selections and --watch."""

import re
import signal
import subprocess
import time

from harness import CALC, ROOT, SUM, CommandTest

LOOSE = """
layout = " ";
Stmt = "if" Exp "then" Stmt -> if | "if" Exp "then" Stmt "else" Stmt -> if_else | Exp ";" -> exp;
Exp = Id | Exp "+" Exp -> add | Exp "*" Exp -> mul | "-" Exp -> neg;
token Id = [a-z]+;
"""


class Check(CommandTest):
    def check(self, grammar, status=0):
        return self.run_command("check", self.write("g.cop", grammar), status=status)

    def test_proofs(self):
        for language in ("json", "pascal"):
            output, messages = self.run_command("check", language)
            self.assertIn("proven unambiguous and linear", output)
            self.assertEqual(messages, "")

    def test_no_other_bundled_grammar_is_found_ambiguous(self):
        for language in ("java", "python", "c", "lua", "coppice"):
            self.assertIn("none of", self.run_command("check", language)[0])

    def test_a_fork_is_no_ambiguity(self):
        output, _ = self.check('S = A "x" "y" | B "x" "z"; A = "a"; B = "a";')
        self.assertRegex(output, r"fork: .*\n    a•x[yz]\n")
        self.assertNotIn("proven", output)

    def test_cures_lead_to_a_grammar_without_ambiguity(self):
        grammar = LOOSE
        for _ in range(12):
            with self.start("check", self.write("g.cop", grammar), "--budget=20K") as process:
                output = process.communicate()[0].decode()
            if process.returncode == 0:
                return
            example, cure = re.search(r"several trees\n    (.*)\n[^$]*?cure: add `(.*)`", output).groups()
            self.assertEqual(self.parse(grammar, example, "--format=status")[0], "ambiguous\n")
            grammar += cure
            self.assertEqual(self.parse(grammar, example, "--format=status")[0], "ok\n")
        self.fail(grammar)

    def test_trees_side_by_side(self):
        self.assertRegex(self.check(SUM, status=1)[0], r"E.add `b\+b\+b` +\|  E.add `b\+b\+b`")

    def test_warnings(self):
        for grammar, warning in {
            'S = "a"; T = "b";': "`T`",
            'S = "a" | T; T = "b" T;': "`T`",
            'layout = " "; S = "(" Id Id ")"; token Id = [a-z]+;': "Id -/- [a-z]",
            'E = "a" | F "+" F -> add; F = "(" E ")"; priority E: left(add);': "no effect",
        }.items():
            with self.subTest(grammar), self.start("check", self.write("g.cop", grammar)) as process:
                self.assertRegex(process.communicate()[1].decode(), "warning: .*" + re.escape(warning))

    def test_parse_proposes_the_same_cure(self):
        self.assertIn("priority E: left(add);", self.parse(SUM, "b+b+b")[1])


class Compile(CommandTest):
    def compile(self, *more):
        self.write("base.cop", CALC)
        self.write("calc.cop", 'import base; start Program; extensions "calc";')
        self.run_command("compile", "calc.cop", "-o", "calc.copc", *more)
        for name in ("base.cop", "calc.cop"):
            (self.folder / name).unlink()

    def test_it_needs_no_source(self):
        expected = self.parse(CALC, "a = b + c;")
        self.compile()
        for more in [(), ("--plain",)]:
            self.assertEqual(self.run_command("parse", "-g", "calc.copc", *more, text="a = b + c;"), expected)
        self.run_command("parse", "-g", "calc.copc", "--start", "Exp", text="a + b")
        self.assertIn("proven", self.run_command("check", "calc.copc")[0])

    def test_it_keeps_a_selection(self):
        self.compile("--without", "Stmt.print")
        self.run_command("parse", "-g", "calc.copc", text="print a;", status=1)

    def test_damage_is_refused(self):
        self.compile()
        whole = self.read("calc.copc")
        for at in [0, 3, 9, 17, 25, 40, len(whole) // 2, len(whole) - 1]:
            for damaged in (whole[:at], whole[:at] + bytes([whole[at] ^ 1]) + whole[at + 1:]):
                _, messages = self.run_command("parse", "-g", self.write("bad.copc", damaged), status=2)
                self.assertRegex(messages, "^bad.copc: error: .*compiled grammar")

    def test_a_failure_leaves_the_old_file(self):
        self.compile()
        before = self.read("calc.copc")
        self.run_command("compile", self.write("bad.cop", "S = T;"), "-o", "calc.copc", status=2)
        self.assertEqual(self.read("calc.copc"), before)
        self.assertIn(
            "absent/a.copc", self.run_command("compile", "json", "-o", "absent/a.copc", status=2)[1]
        )

    def test_files_of_each_format_version_open(self):
        stored = sorted(ROOT.glob("conformance/stored/*.copc"))
        self.assertTrue(stored)
        for path in stored:
            output, _ = self.run_command("parse", "-g", str(path), "--format=trees", text="-1 * 2")
            self.assertEqual(output, '(Exp.multiply (Exp.negate (Number "1")) (Number "2"))\n')


class Selections(CommandTest):
    def test_without(self):
        self.run_command("parse", "-g", "lua", text="goto a")
        self.run_command("parse", "-g", "lua", "--without", "Stmt.goto", text="goto a", status=1)
        self.run_command("parse", "-g", "lua", "--without", "Stmt.goto", text="goto = 1", status=1)
        self.run_command("parse", "-g", "lua", "--without", "Stmt.goto", text="a = 1")
        self.assertIn(
            "Stmt.goto", self.run_command("parse", "-g", "lua", "--without", "Stmt.got", status=2)[1]
        )

    def test_module(self):
        self.write("base.cop", CALC)
        union = 'import base; start Program; Stmt = "stop" ";" -> stop;'
        self.parse(union, "stop; a = b;")
        self.parse(union, "a = b;", "--module", "base")
        self.parse(union, "stop;", "--module", "base", status=1)


class Watch(CommandTest):
    def watch(self, *arguments):
        process = self.enterContext(self.start(*arguments, "--watch", stderr=subprocess.STDOUT))
        self.addCleanup(process.send_signal, signal.SIGTERM)

        def next_run():
            lines = iter(process.stdout.readline, b"Waiting for a change. Ctrl-C ends this.\n")
            return b"".join(line or self.fail("it has ended") for line in lines).decode()

        return next_run

    def test_parse_lives_through_a_broken_grammar(self):
        self.write("base.cop", 'A = "a";')
        next_run = self.watch(
            "parse",
            "--format=status",
            "-g",
            self.write("g.cop", "import base; S = A+;"),
            self.write("in", "ab"),
        )
        self.assertIn("error\n", next_run())
        self.write("base.cop", 'A = "a" | ')
        self.assertIn("base.cop:1:", next_run())
        self.write("base.cop", 'A = "a" | "b";')
        self.assertEqual(next_run(), "ok\n")
        self.write("in", "abc")
        self.assertIn("in:1:3", next_run())

    def test_test_sees_new_files(self):
        self.write("d/d.cop", "S = T;")
        self.write("d/a.test", "===\none\n:count 1\n===\na\n---\n")
        next_run = self.watch("test", "d")
        self.assertIn("0 passed, 1 failed", next_run())
        self.write("d/d.cop", 'S = "a";')
        self.assertEqual(next_run(), "1 passed, 0 failed\n")
        self.write("d/b.test", "===\ntwo\n:error\n===\nb\n---\n")
        self.assertEqual(next_run(), "2 passed, 0 failed\n")

    def test_what_is_no_input_starts_no_run(self):
        self.write("json/a.test", "===\none\n:error\n===\n?\n")
        self.write("json/a.json", "1")
        for words, log in [(["test", "--junit", "json/r.xml"], "json/log"), (["parse"], "json/log.json")]:
            with open(self.folder / log, "wb") as output:
                with self.start(*words, "--watch", "json", stdout=output, stderr=output) as process:
                    while b"Waiting" not in self.read(log) and process.poll() is None:
                        time.sleep(0.01)
                    for name in ["json/notes.txt", "json/.git/b.json", "json/.git/b.test"]:
                        self.write(name, "2")
                    time.sleep(0.5)
                    process.terminate()
            self.assertEqual(self.read(log).count(b"Waiting"), 1)

    def test_a_list_of_paths(self):
        self.write("a.json", "1")
        self.write("b.json", "2")
        next_run = self.watch("parse", "--format=status", "--paths", self.write("list", "a.json"))
        self.assertEqual(next_run(), "a.json\tok\n")
        self.write("a.json", "??")
        self.assertIn("a.json\terror\n", next_run())
        self.write("list", "b.json")
        self.assertEqual(next_run(), "b.json\tok\n")

    def test_a_compiled_grammar_brings_its_new_settings(self):
        self.write("g.cop", 'A = "a" -> a | "x" -> x; B = "b" | A;')
        self.run_command("compile", "g.cop", "-o", "g.copc", "--without", "A.x")
        words = ["parse", "--format=status", "-g", "g.copc", self.write("x", "x"), self.write("b", "b")]
        stored, asked = self.watch(*words), self.watch(*words, "--start", "A")

        def statuses():
            return [re.findall(r"\t(\w+)", next_run()) for next_run in (stored, asked)]

        self.assertEqual(statuses(), [["error", "error"], ["error", "error"]])
        self.run_command("compile", "g.cop", "-o", "g.copc", "--start", "B")
        self.assertEqual(statuses(), [["ok", "ok"], ["ok", "error"]])
