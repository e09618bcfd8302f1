"""Coding comments, with CPython as the reference."""

import codecs
import contextlib
import encodings.aliases
import json
import pkgutil

from harness import CommandTest

WHOLE = "S = T; token T = any+;"
# They transform text, and are no character sets.
TRANSFORMS = {"idna", "punycode", "raw_unicode_escape", "unicode_escape", "undefined"}


def names_by_codec():
    names = {}
    modules = {it.name for it in pkgutil.iter_modules(encodings.__path__)}
    for name in sorted(modules | set(encodings.aliases.aliases)):
        with contextlib.suppress(LookupError):
            if name not in TRANSFORMS and "a".encode(name):
                names.setdefault(codecs.lookup(name).name, []).append(name)
    return names


def repertoire(codec):
    """Every character that it can write, and every one that it can read from one or two bytes."""
    every = "".join(map(chr, [*range(1, 0xD800), *range(0xE000, 0x10000), *range(0x20000, 0x2A700)]))
    every = every.translate(dict.fromkeys([0x0E, 0x0F, 0x1B]))  # the shifts of ISO 2022
    if codec == "euc_kr":  # Python spells what it lacks letter by letter
        every = "".join(it for it in every if len(it.encode(codec, "ignore")) <= 2 and it != "\u3164")
    pieces = [every.encode(codec, "ignore")]
    for first in range(0x80, 0x100) if not codec.startswith(("utf", "iso2022", "hz")) else []:
        for piece in [bytes([first]), *(bytes([first, second]) for second in range(0x40, 0x100))]:
            with contextlib.suppress(UnicodeError):
                if len(piece.decode(codec)) == 1:
                    pieces.append(piece)
    return b"".join(pieces)


class Codecs(CommandTest):
    def assert_read_as_python_does(self, files, *options):
        output, messages = self.parse(WHOLE, "", "--format=json", "--strict", *options, *files)
        self.assertEqual(messages, "")
        for (name, codec), line in zip(files.items(), output.split("\n")[:-1], strict=True):
            found, expected = json.loads(line)["tree"]["text"], self.read(name).decode(codec)
            wrong = [(ascii(a), ascii(b)) for a, b in zip(found, expected) if a != b]
            self.assertEqual((wrong[:5], len(found)), ([], len(expected)), name)

    def test_every_name_and_character(self):
        names = names_by_codec()
        self.assertGreater(sum(map(len, names.values())), 400)
        for codec, aliases in names.items():
            with self.subTest(codec):
                body = repertoire(codec)
                if b"# coding".decode(codec, "replace") == "# coding":
                    spellings = {*aliases, *(it.upper().replace("_", "-") for it in aliases)}
                    if codec.startswith("utf-8"):
                        codec, body = "utf-8", body[:90].decode("utf-8", "ignore").encode() + "é".encode()
                    files = [self.write(f"f-{it}", f"# coding: {it}\n".encode() + body) for it in spellings]
                    self.assert_read_as_python_does(dict.fromkeys(files, codec))
                else:
                    for alias in aliases:
                        self.assert_read_as_python_does({self.write("f", body): codec}, "--encoding", alias)

    def test_a_rewrite_keeps_each_encoding(self):
        expected = {}
        for codec in names_by_codec():
            if "# coding".encode(codec) == b"# coding" and codec != "utf-7":
                letters = "".join(it for it in repertoire(codec).decode(codec) if it.isalpha())
                sample = letters[::len(letters) // 40 + 1]
                old, new = (f"# coding: {codec}\n{it}('{sample}')\n".encode(codec) for it in "fg")
                expected[self.write(f"{codec}.py", old)] = new
        self.run_command("rewrite", "--write", "f", "g", ".")
        self.assertEqual([name for name, new in expected.items() if self.read(name) != new], [])

    def test_bytes_outside_an_edit_keep_their_spelling(self):
        # ≒ has two codes, and a converter would write the other.
        head = b"# coding: cp932\n'\x87\x90'\n"
        self.write("a.py", head + b"f(1)  # \x87\x90\nf(2)")
        self.run_command("rewrite", "--write", "f($A)", "表($A)", "a.py")
        self.assertEqual(self.read("a.py"), head + b"\x95\\(1)  # \x87\x90\n\x95\\(2)")


class Comments(CommandTest):
    def test_prose_is_no_coding_line(self):
        for comment in [
            "// Reads files with encoding=ISO-8859-1",
            "/* encoding: latin-1 is the default */",
            "/**\n * The coding: cp1252 */",
            '/* a */ @A("coding: latin-1")',
            "// decoding: latin-1",
        ]:
            with self.subTest(comment):
                text = comment + '\nclass A { String s = %s; }\n'
                self.write("A.java", text % 'f("ü")')
                self.assertEqual(self.run_command("rewrite", "--write", "f($A)", '"é" + $A', "A.java")[1], "")
                self.assertEqual(self.read("A.java").decode(), text % '"é" + "ü"')

    def test_python_decides_after_a_hash(self):
        for head in [
            "# This file uses the encoding: latin-1\n",
            "#encoding=latin-1-anything\n",
            "\n# vim: set fileencoding=latin-1 :\n",
            "x = 1\n# coding: latin-1\n",
            "# coding: utf-8-anything\n",
        ]:
            with self.subTest(head):
                names = {}
                exec(f"{head}s = 'é'".encode(), names)
                output, messages = self.run_command("parse", self.write("a.py", f"{head}s = 'é'"))
                self.assertEqual((f"'{names['s']}'" in output, messages), (True, ""))

    def test_a_directive_is_no_comment(self):
        self.write("a.c", '#define HEAD "encoding=latin-1"\nchar *s = "é";\n')
        self.assertIn("é", self.run_command("parse", "a.c")[0])

    def test_a_rewrite_may_not_change_how_a_file_is_read(self):
        text = "class A { int a = f(\n1);\n// coding: latin-1\nchar b = 'é'; }"
        self.write("A.java", text)
        _, messages = self.run_command("rewrite", "--write", "f(1)", "1", "A.java", status=1)
        self.assertIn("another encoding", messages)
        self.assertEqual(self.read("A.java").decode(), text)
