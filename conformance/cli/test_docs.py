"""The manual shows what the product does."""

import os
import re
import subprocess

from harness import BUILD, ROOT, CommandTest

PAGES = [ROOT / "README.md", ROOT / "conformance/README.md", *sorted(ROOT.glob("docs/*.md"))]


def blocks(page):
    """Each block's words after the backquotes, and its text."""
    found = re.findall(r"^```(.*?)\n(.*?)^```$", page.read_text(), re.MULTILINE | re.DOTALL)
    return [(head.split() or [""], text) for head, text in found]


class Manual(CommandTest):
    def transcript(self, text):
        environment = os.environ | {"PATH": f"{BUILD}:{os.environ['PATH']}"}
        return "".join(
            f"$ {command}\n"
            + subprocess.run(
                command,
                shell=True,
                cwd=self.folder,
                env=environment,
                text=True,
                stdout=subprocess.PIPE,
                stderr=subprocess.STDOUT,
            ).stdout
            for command in re.findall(r"^\$ (.*)", text, re.MULTILINE)
        )

    def follow(self, page):
        """A block that names a file writes it, or with `+` adds to it. Gives transcripts, shown and real."""
        for words, text in blocks(page):
            if len(words) > 1:
                self.write(words[1], (self.read(words[1]).decode() if "+" in words else "") + text)
            elif words == ["console"]:
                yield text, self.transcript(text)

    def test_each_command_prints_what_its_page_says(self):
        pairs = [pair for page in PAGES for pair in self.follow(page)]
        self.assertGreater(len(pairs), 10)
        for shown, real in pairs:
            self.assertEqual(shown, real)

    def test_snippets_are_the_examples_that_are_tested(self):
        examples = [path.read_text() for path in ROOT.glob("docs/examples/*.*")]
        for page in PAGES:
            for words, text in blocks(page):
                if words in (["c"], ["cpp"], ["python"], ["cmake"]):
                    self.assertTrue(any(text in example for example in examples), text)
        for name in ("java_pipe", "lua_json"):
            self.assertIn(
                (["cop"], (ROOT / f"docs/examples/{name}.cop").read_text()), blocks(ROOT / "docs/notation.md")
            )

    def test_links_lead_somewhere(self):
        for page in PAGES:
            for path, anchor in re.findall(
                r"\]\(([\w./]*)(?:#([\w-]+))?\)", re.sub(r"(?s)```.*?```", "", page.read_text())
            ):
                target = page.parent / path if path else page
                self.assertTrue(target.exists(), (page, path))
                if anchor:
                    headings = re.findall(r"^#+ (.*)", target.read_text(), re.MULTILINE)
                    self.assertIn(
                        anchor, [re.sub(r"[^\w -]", "", it.lower()).replace(" ", "-") for it in headings]
                    )
