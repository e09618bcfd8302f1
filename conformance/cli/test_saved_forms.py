"""Files as people save them give the same tree, in each bundled language."""

import json

from harness import CALC, ROOT, CommandTest

# What to add to each language's example, so that it is not all ASCII.
ACCENTS = {
    "c": 'char *s = "é€";\n',
    "coppice": 'Z = "é€";\n',
    "java": 'class É { String s = "€"; }\n',
    "lua": "-- é€\n",
    "pascal": "{ é€ }\n",
    "python": 'é = "€"\n',
    "json": "",
}
CODING = {
    "c": "/* %s */",
    "coppice": "// %s",
    "java": "// %s",
    "lua": "-- %s",
    "pascal": "{ %s }",
    "python": "# %s",
}


def example(language):
    text = next(ROOT.glob(f"grammars/{language}/example.*")).read_text()
    return f'[{text}, "é€"]\n' if language == "json" else text + ACCENTS[language]


class Inputs(CommandTest):
    def tree(self, language, content):
        output, messages = self.run_command("parse", "-g", language, self.write("input", content))
        return output.replace(r"\r\n", r"\n"), messages

    def test_unicode_forms_and_line_ends(self):
        for language in ACCENTS:
            text = example(language)
            expected = self.tree(language, text)
            forms = [text.replace("\n", "\r\n"), text.rstrip("\n"), "\ufeff" + text]
            for encoding in ("utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"):
                forms.append(("\ufeff" + text).encode(encoding))
                tree, guess = self.tree(language, text.encode(encoding))
                self.assertEqual((tree, "warning" in guess), (expected[0], True))
            for number, form in enumerate(forms):
                with self.subTest(language=language, form=number):
                    self.assertEqual(self.tree(language, form), expected)

    def test_coding_comment(self):
        for language, comment in CODING.items():
            for lead in ("", "\n"):
                with self.subTest(language):
                    text = f"{lead}{comment % '-*- coding: iso-8859-15 -*-'}\n{example(language)}"
                    self.assertEqual(self.tree(language, text.encode("iso-8859-15", "replace"))[1], "")
                    self.assertEqual(
                        "€" in self.tree(language, text.encode("iso-8859-15", "replace"))[0],
                        "€" in self.tree(language, example(language))[0],
                    )

    def test_windows_1252_with_a_warning(self):
        for language in ACCENTS:
            with self.subTest(language):
                content = example(language).encode("cp1252", "replace")
                tree, messages = self.tree(language, content)
                self.assertEqual(tree, self.tree(language, content.decode("cp1252"))[0])
                self.assertRegex(messages, r"^input:\d+:\d+: warning: .*--encoding")
                self.run_command("parse", "-g", language, "--strict", text=content, status=1)

    def test_binary_and_empty_files(self):
        for language in ACCENTS:
            with self.subTest(language):
                binary = self.write("binary", b"\x7fELF\x02\x01\x01\0\0\0\x80\xff" * 9)
                output, _ = self.run_command("parse", "-g", language, "--format=json", binary, status=1)
                self.assertIn("binary", json.loads(output)["errors"][0]["message"])
                self.run_command("parse", "-g", language, status=int(language in ("json", "pascal")))


class GrammarsAndTests(CommandTest):
    def test_each_form(self):
        test = '===\né\n===\nprint é;\n---\n(Program (Stmt.print (Id "é")))\n'
        for encoding in ("utf-8-sig", "utf-16", "utf-32", "cp1252"):
            with self.subTest(encoding):
                self.write("a.cop", (CALC + "// é").replace("\n", "\r\n").encode(encoding))
                self.write("a.test", test.rstrip().replace("\n", "\r\n").encode(encoding))
                self.assertEqual(self.run_command("test", "a.test")[0], "1 passed, 0 failed\n")
