"""`coppice parse`: its inputs, options, messages and exit status."""

import json
import os
import pty
import select
import time
import unittest

from harness import CALC, ROOT, SUM, TIMEOUT, CommandTest

COMMANDS = ["parse", "test", "check", "compile", "fragment", "suggest", "search", "rewrite"]


class Usage(CommandTest):
    def test_version(self) -> None:
        self.assertRegex(self.run_command("--version")[0], r"^coppice \d+\.\d+\.\d+\n$")

    def test_help_has_examples(self) -> None:
        for command in COMMANDS:
            self.assertIn(f"\n  {command} ", self.run_command("--help")[0])
            self.assertRegex(self.run_command(command, "--help")[0], f"Examples?:\n.*coppice {command} ")

    def test_the_manual_has_every_option(self) -> None:
        manual = "".join(path.read_text() for path in ROOT.glob("docs/*.md"))
        for command in COMMANDS:
            for word in self.run_command(command, "--help")[0].replace(",", " ").split():
                if word.startswith("--"):
                    self.assertTrue(word in manual, word)

    def test_bad_usage_names_its_cause(self) -> None:
        for arguments, cause in [
            ("", "Usage"),
            ("prase", "prase"),
            ("parse", "-g"),
            ("test", "PATH"),
            ("parse -g json --nonsense", "--nonsense"),
            ("parse -g json --format xml", "sexp, status"),
            ("parse -g json -j -1", "whole number"),
            ("parse -g json --max-input 99999999999G", "--max-input"),
            ("parse -g json --encoding klingon", "klingon"),
            ("parse -g json --start Valeu", "Valeu"),
            ("parse -g jason", "json"),
            ("parse -g absent.cop", "absent.cop"),
            ("parse --paths absent.txt", "absent.txt"),
        ]:
            with self.subTest(arguments):
                output, messages = self.run_command(*arguments.split(), status=2)
                self.assertEqual(output, "")
                self.assertIn(cause, messages)


class Grammars(CommandTest):
    def test_extension_picks_a_bundled_grammar_in_either_case(self) -> None:
        for name in ["a.json", "B.JSON"]:
            self.assertEqual(self.run_command("parse", self.write(name, "1"))[0], '(Number "1")\n')

    def test_unknown_extension(self) -> None:
        self.assertIn("-g", self.run_command("parse", self.write("a.xyz", "1"), status=2)[1])

    def test_bundled_grammar_from_another_rule_or_plain(self) -> None:
        for mode in [(), ("--plain",)]:
            output, _ = self.run_command(
                "parse", "-g", "json", "--start", "Member", "--format=trees", *mode, text='"a":1'
            )
            self.assertEqual(output, '(Member key: (String "\\"a\\"") value: (Number "1"))\n')

    def test_import_folders_do_not_swallow_paths(self) -> None:
        self.write("one/a.cop", 'A = "a";')
        self.write("two/b.cop", 'B = "b";')
        output, _ = self.parse(
            "import a; import b; S = A B;", "", "-I", "one", "-I", "two", self.write("in", "ab")
        )
        self.assertEqual(output.split(), ["(S", "(A)", "(B))"])

    def test_mistakes_and_warnings(self) -> None:
        self.assertIn("grammar.cop:1:5: error:", self.parse("S = T;", "", status=2)[1])
        self.assertIn("grammar.cop:2:1: warning:", self.parse('S = "a";\nT = "b";', "a")[1])


class Messages(CommandTest):
    def test_syntax_error(self) -> None:
        output, messages = self.run_command("parse", self.write("a.json", "[1,\n 2 3]"), status=1)
        self.assertIn("MISSING", output)
        self.assertRegex(messages, r"^a\.json:2:4: error: .*\n 2 3\]\n   \^\n$")

    def test_ambiguity_warning_points_at_the_smallest_phrase(self) -> None:
        output, messages = self.parse('S = {E ";"}*;' + SUM, "b+b;b+b+b+b", "--format", "status")
        self.assertEqual(output, "ambiguous\n")
        self.assertIn(
            "<stdin>:1:5: warning: ambiguous phrase: `b+b+b` can be read as `E.add` in 2 ways", messages
        )

    def test_ambiguity_warning_in_a_large_forest(self) -> None:
        _, messages = self.parse(SUM, "b" + "+b" * 100, "-q")
        self.assertIn(":1:1: warning: ambiguous phrase: `b+b+b` can be read as `E.add` in 2 ways", messages)

    def test_ambiguity_warning_names_the_readings(self) -> None:
        self.assertIn("`S.one` or `S.two`", self.parse('S = "a" -> one | "a" -> two;', "a")[1])
        self.assertIn(
            ":1:2: warning: ambiguous phrase: the empty text", self.parse('S = "a" E; E = () | ();', "a")[1]
        )

    def test_strict(self) -> None:
        self.assertIn("error: ambiguous", self.parse(SUM, "b+b+b", "--strict", "-q", status=1)[1])
        self.assertEqual(len(self.parse_json(SUM, "b+b+b", "--strict", status=1)["errors"]), 1)
        self.assertIn("warning:", self.parse(CALC, b"\xe9 = a;")[1])
        self.assertIn("--encoding", self.parse(CALC, b"\xe9 = a;", "--strict", status=1)[1])

    def test_encoding(self) -> None:
        result = self.parse(CALC, "я".encode("koi8-r"), "--encoding", "koi8-r", "--strict", "--start", "Id")
        self.assertEqual(result, ('(Id "я")\n', ""))

    def test_stat(self) -> None:
        output, messages = self.parse(SUM, "b+b+b", "-q", "--stat")
        self.assertEqual(output, "")
        for line in [
            "files: 1",
            "bytes: 5",
            r"MB/s: [\d.]+",
            r"nodes: [1-9]\d*",
            r"forks: [1-9]\d*",
            r"states built: [1-9]\d*",
        ]:
            self.assertRegex(messages, f"(?m)^{line}$")

    def test_each_limit_names_its_option(self) -> None:
        for option, low in [
            ("--max-input", "100"),
            ("--max-memory", "10K"),
            ("--max-work", "10"),
            ("--max-table", "9"),
        ]:
            self.assertIn(option, self.parse(SUM, "b" + "+b" * 150, "-q", option, low, status=1)[1])
        self.assertIn("--max-grammar", self.parse(SUM, "b", "--max-grammar", "10", status=2)[1])
        self.parse(SUM, "b+b", "--max-input", "3")
        self.assertIn(
            "--max-input", self.parse(SUM, "", "--max-input", "2", self.write("in", "b+b"), status=1)[1]
        )


class Terminal(CommandTest):
    def test_color_only_where_it_is_wanted(self) -> None:
        name = self.write("a.json", "[")
        self.assertIn("\x1b[", self.on_terminal("parse", name))
        self.assertNotIn("\x1b", self.on_terminal("parse", name, NO_COLOR="1"))
        self.assertNotIn("\x1b", self.on_terminal("parse", name, TERM="dumb"))
        self.assertNotIn("\x1b", self.run_command("parse", name, status=1)[1])

    def test_text_cannot_act_on_it(self) -> None:
        self.assertIn(r"\u009b\u202e", self.on_terminal("parse", self.write("a.json", '"\x9b\u202e"')))

    def test_progress_bar_shows_in_a_long_run_and_is_cleared(self) -> None:
        reader, writer = pty.openpty()
        self.addCleanup(os.close, reader)
        self.addCleanup(os.close, writer)
        arguments = ["parse", "-q", "-j1", "-g", "json", self.write("a", "1"), "-", "a"]
        with self.start(*arguments, stderr=writer, env={"TERM": "xterm"}) as process:
            assert process.stdin
            process.stdin.write(b" " * 1_000_000)  # more than a pipe holds, so the run has begun
            time.sleep(0.3)
            process.communicate(b"1", TIMEOUT)
        received = b""
        while not received.endswith(b"\r\x1b[K") and select.select([reader], [], [], 5)[0]:
            received += os.read(reader, 4096)
        self.assertTrue(received.endswith(b"66% 2/3 files\r\x1b[K"), received)


class Inputs(CommandTest):
    def statuses(self, *arguments: str, status: int = 0, text: str = "") -> list[str]:
        return self.run_command("parse", "--format", "status", *arguments, status=status, text=text)[
            0
        ].splitlines()

    def test_one_input_has_no_path_before_it(self) -> None:
        self.assertEqual(self.statuses(self.write("a.json", "1")), ["ok"])

    def test_one_bad_file_does_not_stop_the_others(self) -> None:
        names = [self.write("empty.json", ""), "absent.json", self.write("good.json", "1")]
        self.assertEqual(
            self.statuses(*names, status=2), ["empty.json\terror", "absent.json\terror", "good.json\tok"]
        )
        lines = self.run_command("parse", "--format", "json", *names, status=2)[0].splitlines()
        self.assertEqual([json.loads(line)["path"] for line in lines], names)

    def test_folders_are_sorted_and_go_by_extension(self) -> None:
        for name in ["d/z.json", "d/a/b.json", "d/notes.txt", "d/x.calc"]:
            self.write(name, "" if name.endswith("calc") else "1")
        self.assertEqual(self.statuses("d"), ["d/a/b.json\tok", "d/z.json\tok"])
        self.assertEqual(self.statuses("d/", "-g", self.write("calc.cop", CALC)), ["d/x.calc\tok"])

    def test_grammar_without_extensions_takes_all_that_is_not_hidden(self) -> None:
        for name in ["a", "b.txt", ".git/c"]:
            self.write(name, "b")
        self.assertEqual(self.statuses(".", "-g", self.write("sum.cop", SUM)), ["./a\tok", "./b.txt\tok"])

    def test_folder_without_inputs_gets_a_warning(self) -> None:
        self.assertIn("warning:", self.run_command("parse", ".")[1])

    def test_path_lists(self) -> None:
        self.write("a b.json", "1")
        self.write("c.json", "1")
        expected = ["c.json\tok", "a b.json\tok"]
        for encoding in ["utf-8", "utf-8-sig", "utf-16"]:
            name = self.write("list", "c.json\r\n\r\na b.json".encode(encoding))
            self.assertEqual(self.statuses("--paths", name), expected)
        self.assertEqual(self.statuses("--paths", "-", text="c.json\0a b.json\0"), expected)
        self.assertEqual(self.statuses("--paths", "-"), [])

    def test_links_and_pipes_in_a_folder(self) -> None:
        self.write("d/a.json", "1")
        os.symlink("..", self.folder / "d/up")
        os.symlink("a.json", self.folder / "d/b.json")
        os.mkfifo(self.folder / "d/pipe.json")
        self.assertEqual(self.statuses("d"), ["d/a.json\tok", "d/b.json\tok"])
        os.symlink("loop.json", self.folder / "d/loop.json")
        os.symlink("absent", self.folder / "d/broken.json")
        self.assertEqual(self.statuses("d"), ["d/a.json\tok", "d/b.json\tok"])

    @unittest.skipIf(os.geteuid() == 0, "root can read everything")
    def test_unreadable_file_and_folder(self) -> None:
        for name in ["d/a.json", "d/b/c.json", "d/e.json"]:
            self.write(name, "1")
        for name in ["d/a.json", "d/b"]:
            (self.folder / name).chmod(0)
        self.assertEqual(self.statuses("d", status=2), ["d/a.json\terror", "d/b\terror", "d/e.json\tok"])

    def test_odd_names(self) -> None:
        names = ["-a.json", 'b"\n\x1b.json', os.fsdecode(b"c\xff.json")]
        for name in names:
            self.write(name, "1")
        self.assertEqual(
            self.statuses("--", *names), ["-a.json\tok", 'b"\\n\\x1B.json\tok', names[2] + "\tok"]
        )
        lines = self.run_command("parse", "--format", "json", "--", *names)[0].encode().splitlines()
        self.assertEqual([json.loads(line)["path"] for line in lines], names)

    def test_a_mistake_late_in_the_listing_leaves_no_output(self) -> None:
        for number in range(50):
            self.write(f"d/{number:02}.json", "[" * 200_000 + "]" * 200_000 if number == 1 else "[1")
        for threads in ["-j1", "-j4"]:
            output, messages = self.run_command("parse", threads, "d", "-", status=2)
            self.assertEqual(output, "")
            self.assertEqual(len(messages.splitlines()), 1)
            self.assertIn("a grammar for standard input", messages)

    def test_threads_keep_the_order(self) -> None:
        for number in range(200):
            self.write(
                f"d/{number:03}.json", json.dumps([number] * (number % 7 * 300)) + "]" * (number % 9 == 0)
            )
        # The output of these is more than a thread may hold back.
        for name in ["d/050a.json", "d/050b.json"]:
            self.write(name, "[" * 200_000 + "]" * 200_000)
        self.assertTrue(
            self.run_command("parse", "-j1", "d", status=1) == self.run_command("parse", "-j5", "d", status=1)
        )


class Output(CommandTest):
    def test_closed_pipe_ends_the_run_quietly(self) -> None:
        with self.start(
            "parse",
            "-g",
            self.write("sum.cop", SUM),
            "--format=trees",
            "--limit=100G",
            self.write("a", "b" + "+b" * 40),
            "a",
        ) as process:
            assert process.stdout and process.stderr
            process.stdout.readline()
            process.stdout.close()
            self.assertEqual(process.wait(TIMEOUT), 0)
            self.assertNotIn(b"error", process.stderr.read())

    @unittest.skipUnless(os.path.exists("/dev/full"), "there is no /dev/full")
    def test_full_disk(self) -> None:
        small, large = self.write("small.json", "1"), self.write("large.json", json.dumps([1] * 100_000))
        for arguments in [("parse", small), ("parse", large, large), ("--version",)]:
            with open("/dev/full", "wb") as full:
                _, messages = self.run_command(*arguments, stdout=full, status=2)
            self.assertEqual(messages, "coppice: error: cannot write the output: No space left on device\n")
