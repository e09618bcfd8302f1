"""Extreme inputs end in a tree or a clear refusal, under a cap of 4 GB.

With COPPICE_ALL_FORMATS set, each is tried in every output format, and its time is printed.
"""

import os
import resource
import subprocess
import time

from conformance import hard_grammars
from harness import ROOT, CommandTest

EVERY_FORMAT = ["sexp", "status", "count", "trees", "json", "dot", "html"]
NESTING = 'layout = " " | C; token C = "(*" (C | !"(*" !"*)" any)* "*)"; S = "a"*;'


def cap_memory():
    resource.setrlimit(resource.RLIMIT_AS, (4 << 30, 4 << 30))


class Extremes(CommandTest):
    def ends(self, grammar, text, status, message="", usual_formats=("json",)):
        if ";" in grammar:
            grammar = self.write("g.cop", grammar)
        self.write("input", text)
        thorough = "COPPICE_ALL_FORMATS" in os.environ
        for name in EVERY_FORMAT if thorough else usual_formats:
            start = time.monotonic()
            _, messages = self.run_command(
                "parse",
                "-g",
                grammar,
                "--format",
                name,
                "input",
                status=status,
                stdout=subprocess.DEVNULL,
                preexec_fn=cap_memory,
            )
            self.assertIn(message, messages)
            self.assertLess(len(messages), 100_000)
            if thorough:
                print(f"{time.monotonic() - start:5.1f} s  {self._testMethodName} {grammar} {name}")

    def test_a_million_nested_brackets(self):
        self.ends("json", "[" * 10**6 + "]" * 10**6, 0, usual_formats=EVERY_FORMAT)
        brackets = "(" * 10**6 + "a" + ")" * 10**6
        for language, frame in [
            ("java", "class A { int a = %s; }"),
            ("python", "a = %s"),
            ("c", "int a = %s;"),
            ("lua", "a = %s"),
            ("pascal", "program p; begin a := %s end."),
        ]:
            self.ends(language, frame % brackets, 0)

    def test_unclosed_brackets(self):
        for language, head, bracket in [
            ("json", "", "["),
            ("java", "class A { int a = ", "("),
            ("python", "a = ", "("),
            ("c", "int a = ", "("),
            ("lua", "a = ", "{"),
            ("java", "class A ", "{"),
        ]:
            self.ends(language, head + bracket * 100_000, 1, "error")

    def test_unclosed_comment_openers(self):
        for grammar, opener in [
            ("java", "/* "),
            ("c", "/* "),
            ("lua", "--[[ "),
            ("pascal", "(* "),
            (NESTING, "(* "),
        ]:
            self.ends(grammar, opener * 300_000, 1, "is not closed")
        self.ends('layout = " " | "/*" until("*/"); S = ("/" | "*")*;', "/* " * 300_000, 0)

    def test_nested_comments(self):
        self.ends(NESTING, "(* " * 40_000 + "*) " * 40_000 + "a", 0)

    def test_deep_indentation(self):
        self.ends(
            "python", "".join(" " * depth + "if a:\n" for depth in range(700)) + " " * 700 + "pass\n", 0
        )

    def test_a_token_of_100_megabytes(self):
        self.ends("json", '"' + "a" * 10**8 + '"', 0)

    def test_a_long_chain_that_is_reduced_at_once(self):
        self.ends("java", "class A { int a = a" + " + a" * 300_000 + "; }", 0)
        self.ends('S = "a" S E | "b"; E = ();', "a" * 300_000 + "b", 0)

    def test_a_deeply_nested_grammar(self):
        self.ends("S = " + "(" * 100_000 + '"a"' + ")" * 100_000 + ";", "a", 2, "nested")
        self.ends(
            "".join(f'R{n} = "(" R{n + 1} ")" | "a";' for n in range(20_000)) + 'R20000 = "b";', "((a))", 0
        )
        self.ends("".join(f"R{n} = R{n + 1};" for n in range(20_000)) + 'R20000 = "b";', "b", 0)
        self.ends(
            "S = T0;"
            + "".join(f'token T{n} = T{n + 1} "a"?;' for n in range(20_000))
            + 'token T20000 = "b";',
            "b",
            0,
        )

    def test_an_exponential_dfa(self):
        text = "".join(format(number, "b") for number in range(10_000))
        self.ends('S = T; token T = [01]* "1" [01]{40};', text + "1" + "0" * 40, 0)

    def test_an_exponential_table(self):
        self.ends(*hard_grammars.EXPONENTIAL_TABLE, 0)
        self.ends(hard_grammars.EXPONENTIAL_TABLE[0], "a1;a2;" * 30_000 + "b3;", 0)

    def test_many_keywords_and_options(self):
        self.ends(*hard_grammars.MANY_KEYWORDS, 0)
        self.ends(*hard_grammars.MANY_OPTIONS, 0)

    def test_the_cubic_worst_case(self):
        self.ends((ROOT / "conformance/cases/cubic.cop").read_text(), "b" * 20_000, 1, "raise it with --max-")
