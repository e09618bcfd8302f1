"""`--format html`, in headless Chromium."""

import html
import os
import re
import shutil
import subprocess
import unittest

from harness import CALC, SUM, TIMEOUT, CommandTest

CHROMIUM = shutil.which("chromium")
FLAGS = [
    "--headless",
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    *["--no-sandbox"] * (os.geteuid() == 0),
]
HELPERS = """
const all = query => [...document.querySelectorAll(query)];
const texts = query => all(query).map(it => it.textContent).join("|");
const say = it => document.head.appendChild(document.createElement("output")).append(it);
function clickSource(word) {
  const span = all("#source span").find(it => it.textContent.includes(word)), range = new Range();
  range.setStart(span.firstChild, span.textContent.indexOf(word));
  range.setEnd(span.firstChild, range.startOffset + 1);
  const box = range.getBoundingClientRect();
  span.dispatchEvent(new MouseEvent("click", {bubbles: true, clientX: box.left + 1, clientY: box.top + 3}));
}
"""


@unittest.skipUnless(CHROMIUM, "Chromium is not installed")
class Page(CommandTest):
    def ask(self, grammar, text, script, status=0):
        """The strings that `script` gives to `say` in the page."""
        page, _ = self.parse(grammar, text, "--format", "html", status=status)
        self.write("page.html", page.replace("</body>", f"<script>{HELPERS}{script}</script></body>"))
        result = subprocess.run(
            [
                CHROMIUM,
                *FLAGS,
                f"--user-data-dir={self.folder}/profile",
                "--dump-dom",
                (self.folder / "page.html").as_uri(),
            ],
            capture_output=True,
            text=True,
            timeout=TIMEOUT,
            check=True,
        )
        return [html.unescape(it) for it in re.findall("<output>(.*?)</output>", result.stdout, re.DOTALL)]

    def test_source_and_tree_are_linked_both_ways_and_text_stays_text(self):
        text = "é = '</script><img src=x><!--' + last;"
        self.assertEqual(
            self.ask(
                CALC,
                text,
                """
            say(texts("#source")); say(all("img").length);
            all(".row").find(row => row.textContent.includes("Exp.add")).click();
            say(texts("#source .chosen"));
            clickSource("é"); say(texts(".row.chosen"));
        """,
            ),
            [text, "0", text[4:-1], 'name: Id "é"'],
        )

    def test_ambiguities_are_marked(self):
        self.assertEqual(
            self.ask(SUM, "b+b+b", 'say(texts("#source .amb")); say(texts(".kind.amb"));'), ["b+b+b", "amb"]
        )

    def test_errors_are_marked(self):
        marked, messages = self.ask(
            CALC, "a = b ?;", 'say(texts("#source .error")); say(texts("#messages"));', 1
        )
        self.assertEqual(marked, "?")
        self.assertIn("1:7", messages)
