"""`coppice test`."""

import os
import sys
from xml.etree import ElementTree

from harness import CALC, CYCLE, SUM, CommandTest

LEFT = "(E.add (E.add (E) (E)) (E))"
RIGHT = "(E.add (E) (E.add (E) (E)))"
PRINT = '(Program (Stmt.print (Id "é")))'


def case(text: str, trees: str = "", *attributes: str, name: str = "a case") -> str:
    return "\n".join(["=====", name, *attributes, "=====", text, "---", trees, "", ""])


class TestFiles(CommandTest):
    def check(
        self, grammar: str, tests: str | bytes, *arguments: str, passed: int = 1, failed: int = 0
    ) -> str:
        self.write("g.cop", grammar)
        output, _ = self.run_command("test", self.write("g.test", tests), *arguments, status=min(failed, 1))
        self.assertEqual(output.splitlines()[-1], f"{passed} passed, {failed} failed")
        return output

    def fails(self, grammar: str, tests: str, *arguments: str) -> str:
        return self.check(grammar, tests, *arguments, passed=0, failed=1)

    def test_trees_match_in_any_order_and_spacing(self) -> None:
        self.check(
            SUM,
            case("b+b+b", LEFT + RIGHT) + case("\n\nb+b+b\n\n", f"; two\n{RIGHT}\n\n{LEFT.replace(' ', '')}"),
            passed=2,
        )

    def test_strings_are_compared_by_value(self) -> None:
        self.check(CALC, case("'é/😀 ('", r'''(Text "'\u00e9\/\ud83d\ude00 ('")''', ":start Text"))
        self.fails(CALC, case("'a b'", '''(Text "'a  b'")''', ":start Text"))

    def test_fields_count(self) -> None:
        self.check(CALC, case("a = b;", '(Stmt.assign name:(Id "a") value : (Id "b"))', ":start Stmt"))
        self.fails(CALC, case("a = b;", '(Stmt.assign name: (Id "a") (Id "b"))', ":start Stmt"))

    def test_trees_may_leave_out_all_text_or_all_fields(self) -> None:
        for right in ["(Id) (Id)", "name: (Id) value: (Id)", '(Id "a") (Id "b")']:
            self.check(CALC, case("a = b;", f"(Stmt.assign {right})", ":start Stmt"))
        for wrong in ["(Id) (Text)", "value: (Id) name: (Id)", '(Id "a") (Id "c")', "(Id)"]:
            self.fails(CALC, case("a = b;", f"(Stmt.assign {wrong})", ":start Stmt"))

    def test_a_tree_under_error_is_the_recovered_one(self) -> None:
        right = '(Program (Stmt.print (Id "a") (MISSING ";")))'
        for attributes in [[":error"], [":error 1:8"], []]:
            self.check(CALC, case("print a", right, *attributes))
            self.check(CALC, case("print a", right.replace(' "a"', ""), *attributes))
            self.fails(CALC, case("print a", right.replace(";", ")"), *attributes))
            self.fails(CALC, case("print a", PRINT, *attributes))
        self.check(CALC, case("print a", "; none (yet)", ":error"))
        self.check(CALC, case("print a", PRINT, ":error"), "--update")
        self.assertIn(right, " ".join(self.read("g.test").decode().split()))

    def test_no_failing_test_vanishes(self) -> None:
        good = case("b", "(E)")
        for first in ["=====\nx\nb\n---\n(F)\n\n", "x\n=====\nb\n---\n(F)\n\n", "===|\nx\nb\n---|\n(F)\n"]:
            self.assertIn("not complete", self.check(SUM, first + good, failed=1))
        self.assertIn("not complete", self.fails(SUM, "===\nx\n:error\nb+\n\n" + good))
        for opening in ["=====\nx\n:error\n=====\nb+\n\n=====", "===\nx\n:error\n===\nb+\n---\n\n====="]:
            self.assertIn("not complete", self.fails(SUM, opening + "\ny\n:error\nb\n---\n"))
        for attribute, text in [(":error", "b+"), (":count 0", "b+"), (":count 1", "b")]:
            for wrong in ["\n" + case("b", "(F)"), "\n" + case("b"), case("b", "", ":error")]:
                self.check(SUM, f"===\nx\n{attribute}\n===\n{text}\n{wrong}", failed=1)
        for attribute, passed in [(":error", 1), (":skip", 0)]:
            self.check(SUM, f"===\nx\n{attribute}\n===\nb+\n" + case("b", "(F)"), passed=passed, failed=1)

    def test_what_only_looks_like_a_header(self) -> None:
        self.check(SUM, "=== Sums ===\nAbout them\n---\n\n" + case("b", "(E)"))
        self.check(SUM, case("===\ntitle\n===\nb", "", ":error") + case("=====", "", ":error"), passed=2)

    def test_skip_and_platform(self) -> None:
        here = f":platform({sys.platform})"
        tests = case("?", "", ":skip") + case("b", "(F)", ":platform(windows)")
        tests += case("b", "(E)", here, ":platform(windows)")
        self.assertIn("2 skipped\n", self.check(SUM, tests, "--update", "--junit", "r.xml"))
        self.assertEqual(self.read("g.test").decode(), tests)
        self.assertEqual(len(ElementTree.parse(self.folder / "r.xml").findall(".//skipped")), 2)
        self.fails(SUM, case("b", "(F)", here))

    def test_fail_fast(self) -> None:
        self.write("h.test", case("b", "(F)"))
        tests = case("b", "(E)", ":fail-fast") + case("b", "(F)") + case("b", "(F)", ":fail-fast")
        self.check(SUM, tests + case("b", "(F)"), "h.test", failed=2)

    def test_language(self) -> None:
        self.write("other.cop", 'O = "o";')
        tests = case("1", "(Number)", ":language(json)") + case("o", "(O)", ":language(other)")
        self.check(SUM, tests + case("b", "(E)", ":language(g)"), passed=3)
        self.assertEqual(self.run_command("test", self.write("own.test", tests))[0], "2 passed, 0 failed\n")
        self.fails(SUM, case("b", "(E)", ":language(g)", ":language(other)"))
        self.assertIn("klingon", self.fails(SUM, case("b", "(E)", ":language(klingon)")))

    def test_each_derivation_must_be_listed_once(self) -> None:
        self.assertIn(f"found:    {RIGHT}", self.fails(SUM, case("b+b+b", LEFT)))
        self.assertIn(f"expected: {LEFT}", self.fails(SUM, case("b+b+b", LEFT + LEFT + RIGHT)))
        self.fails(SUM, case("b"))
        self.assertIn(":count infinite", self.fails(CYCLE, case("a", "(S)")))

    def test_failure_names_the_test_and_the_place_in_the_file(self) -> None:
        output = self.check(CALC, case("print é;", PRINT) + case("\na = b;\nc = ;", name="second"), failed=1)
        self.assertIn("FAIL g.test:9: second\n  g.test:13:5: error:", output)

    def test_error_attribute(self) -> None:
        self.check(SUM, case("b+", "", ":error") + case("b++", "", ":error 1:3"), passed=2)
        self.fails(SUM, case("b", "", ":error"))
        self.assertIn("is at 1:3", self.fails(SUM, case("b++", "", ":error 1:2")))

    def test_a_limit_is_not_the_expected_error(self) -> None:
        self.assertIn("--max-input", self.fails(SUM, case("b+b", "", ":error"), "--max-input", "1"))

    def test_count_attribute(self) -> None:
        self.check(SUM, case("b+b+b+b", "", ":count 5"))
        self.check(CYCLE, case("a", "", ":count infinite"))
        self.fails(SUM, case("b+b+b+b", "", ":count 4"))
        self.fails(SUM, case("b", "(F)", ":count 1"))

    def test_escaped_attribute(self) -> None:
        for text, value in [(r"\n\t\\\x00", r"\n\t\\\u0000"), (r"\xc3\xa9", "é"), (r"é\xe9", "éé")]:
            self.check("S = T; token T = any+;", case(text, f'(T "{value}")', ":escaped"))

    def test_mistakes_in_a_test_fail_only_that_test(self) -> None:
        for test, cause in [
            (case("b", "(E)", ":eror"), ":eror"),
            (case("b", "(E)", ":count many"), ":count many"),
            (case("b+", "", ":error 3"), ":error 3"),
            (case("b", "(E)", ":start F"), "`F`"),
            (case("\\q", "(E)", ":escaped"), "\\q"),
            (case("b", "(E"), "not closed"),
            (case("b", "(E))"), "outside"),
            (case("b", '(E "\\'), "escape"),
        ]:
            self.assertIn(cause, self.check(SUM, test + case("b", "(E)"), failed=1))

    def test_inputs_may_hold_rules(self) -> None:
        text = "===\ntitle\n===\na\n--------\nb"
        self.check("S = any+;", case(text, "(S)") + case("c", "(S)"), passed=2)
        self.check("S = any+;", f"===|\nname\n===|\n{text}\n---|\n(S)")

    def test_a_coding_comment_in_an_input_changes_nothing(self) -> None:
        text = "# coding: latin-1 é"
        self.check("S = T; token T = any+;", case(text, f'(T "{text}")'))

    def test_files_as_people_save_them(self) -> None:
        tests = case("print 'é\n😀';", '''(Program (Stmt.print (Text "'é\\n😀'")))''').rstrip()
        for encoding in ["utf-8", "utf-8-sig", "utf-16", "utf-32"]:
            for line_end in ["\n", "\r\n", "\r"]:
                self.check(CALC, tests.replace("\n", line_end).encode(encoding))

    def test_update_changes_only_the_trees_that_differ(self) -> None:
        right = case("b+b", "(E.add   (E) (E))", name="😀")
        for encoding in ["utf-8", "utf-8-sig", "utf-16", "utf-32"]:
            for line_end in ["\n", "\r\n", "\r"]:
                before, after = (
                    (case("b+b", trees) + right).replace("\n", line_end).encode(encoding)
                    for trees in ["(Old\n(E))", "(E.add\n  (E)\n  (E))"]
                )
                self.check(SUM, before, "--update", passed=2)
                self.assertEqual((self.folder / "g.test").read_bytes(), after)

    def test_update_fills_in_new_tests(self) -> None:
        for ending in ["", "\n", "\n---", "\n---\n\n"]:
            self.check(SUM, "===\none\n===\nb\n\n===\ntwo\n===\nb+b+b" + ending, "--update", passed=2)
            self.check(SUM, (self.folder / "g.test").read_bytes(), passed=2)

    def test_update_does_not_bless_errors_or_lose_bytes(self) -> None:
        tests = case("b+", "(E)") + case("b", "", ":error")
        self.check(SUM, tests, "--update", passed=0, failed=2)
        self.assertEqual((self.folder / "g.test").read_text(), tests)
        latin = case("b", "(Old)", name="é").encode("latin-1")
        self.run_command("test", self.write("g.test", latin), "--update")
        self.assertEqual(self.read("g.test"), latin.replace(b"(Old)", b"(E)"))

    def test_update_keeps_links_and_permissions(self) -> None:
        real = self.folder / self.write("real", case("b", "(Old)"))
        real.chmod(0o640)
        os.symlink("real", self.folder / "g.test")
        self.run_command("test", "g.test", "-g", self.write("g.cop", SUM), "--update")
        self.assertEqual((real.read_text(), real.stat().st_mode & 0o777), (case("b", "(E)"), 0o640))
        self.assertEqual(sorted(os.listdir(self.folder)), ["g.cop", "g.test", "real"])

    def test_junit(self) -> None:
        self.check(
            SUM, case("b", "(E)") + case("<&\x01\uffff", name='<a & "b">\x01'), "--junit", "r.xml", failed=1
        )
        (suite,) = ElementTree.parse(self.folder / "r.xml").getroot()
        self.assertEqual(suite.attrib, {"name": "g.test", "tests": "2", "failures": "1"})
        self.assertEqual(
            [(test.get("name"), len(test)) for test in suite], [("a case", 0), ('<a & "b">\\x01', 1)]
        )
        self.assertIn(
            "absent/r.xml", self.run_command("test", "g.test", "--junit", "absent/r.xml", status=2)[1]
        )

    def test_junit_spares_tests_and_grammars(self) -> None:
        tests = case("b", "(E)")
        files = {"a.test": tests, "b.test": tests, "corpus.txt": tests, "g.cop": SUM, "accept/a": "b"}
        for name, text in files.items():
            self.write(name, text)
        os.symlink("g.cop", self.folder / "link.xml")
        for name in [*files, "link.xml"]:
            self.assertIn("--junit", self.run_command("test", "--junit", name, "b.test", status=2)[1])
        self.assertEqual({name: self.read(name).decode() for name in files}, files)
        for _ in range(2):
            self.run_command("test", "--junit", "report", "b.test")
        output, _ = self.run_command("test", "--junit", "/dev/stdout", "b.test")
        self.assertEqual(output, "1 passed, 0 failed\n" + self.read("report").decode())

    def test_junit_has_a_failure_whenever_the_run_fails(self) -> None:
        self.write("g.cop", SUM)
        self.write("bad.cop", "S = T;")
        self.write("bad.test", case("b", "(E)"))
        for words, status, cause in [
            ([self.write("g.test", case("b", "(E)")), "--coverage"], 1, "E.add"),
            (["g.test", "-g", "bad.cop"], 2, "`T`"),
            (["g.test", "-g", "absent.cop"], 2, "absent.cop"),
            (["bad.test"], 2, "`T`"),
        ]:
            self.run_command("test", *words, "--junit", self.write("r.xml", "stale"), status=status)
            report = ElementTree.parse(self.folder / "r.xml").getroot()
            self.assertEqual(report.get("failures"), "1")
            self.assertIn(cause, report.findtext(".//failure"))

    def test_coverage(self) -> None:
        self.write("g.cop", CALC + 'Unused = "u" -> unused;')
        output, _ = self.run_command(
            "test", self.write("g.test", case("print é;", PRINT)), "--coverage", status=1
        )
        missed = [line.split()[-1] for line in output.splitlines() if "no test covers" in line]
        self.assertEqual(missed, ["Exp.add", "Exp.group", "Stmt.assign"])
        rest = case("a = (b + c);", "", ":count 1", ":start Stmt")
        self.assertIn("4 of 4", self.check(CALC, case("print é;", PRINT) + rest, "--coverage", passed=2))

    def test_coverage_sees_into_ambiguities_and_cycles(self) -> None:
        self.assertIn(
            "2 of 2",
            self.check('S = S -> loop | "a" -> leaf;', case("a", "", ":count infinite"), "--coverage"),
        )


class Folders(CommandTest):
    def test_grammar_is_beside_the_file_or_that_of_a_folder_above(self) -> None:
        self.write("sum/sum.cop", SUM)
        self.write("sum/module.cop", 'M = "m";')
        self.write("sum/tests/deep/a.test", case("b", "(E)"))
        self.write("sum/tests/own.cop", 'O = "o";')
        self.write("sum/tests/own.test", case("o", "(O)"))
        self.write("other/only.cop", 'P = "p";')
        self.write("other/tests/b.test", case("p", "(P)"))
        self.write("json/c.test", case("1", '(Number "1")'))
        self.assertEqual(self.run_command("test", ".")[0], "4 passed, 0 failed\n")
        self.assertIn(
            "2 passed, 2 failed",
            self.run_command("test", ".", "-g", self.write("x.cop", SUM + 'E = O; O = "o";'), status=1)[0],
        )

    def test_trouble_with_one_file_does_not_stop_the_others(self) -> None:
        for name, grammar, tests in [
            ("bad", "S = ;;", case("b")), ("empty", SUM, ""), ("good", SUM, case("b", "(E)"))
        ]:
            self.write(f"{name}.cop", grammar)
            self.write(f"{name}.test", tests)
        self.write("lonely.test", case("b"))
        output, messages = self.run_command("test", ".", "absent.test", status=2)
        self.assertEqual(output, "1 passed, 4 failed\n")
        for name in ["bad.cop", "empty.test", "lonely.test", "absent.test"]:
            self.assertIn(f"{name}:", messages)

    def test_a_folder_without_tests_is_no_success(self) -> None:
        self.run_command("test", ".", status=2)

    def test_suite(self) -> None:
        arguments = ["test", "-g", self.write("sum.cop", SUM), "s"]
        for name, text in {
            "accept/a": "b", "accept-more/d/b": "b+b", "reject/c": "+", "either/d": "?", "LICENSE": "?"
        }.items():
            self.write(f"s/{name}", text)
        self.assertEqual(self.run_command(*arguments)[0], "3 passed, 0 failed\n")
        self.assertEqual(self.run_command(*arguments[:-1], "s/reject")[0], "1 passed, 0 failed\n")
        for name, text in {"accept/ambiguous": "b+b+b", "accept/wrong": "+", "reject/right": "b"}.items():
            self.write(f"s/{name}", text)
            self.assertIn(f"FAIL s/{name}\n", self.run_command(*arguments, status=1)[0])
