"""The manual shows what the product does."""

import unittest

from harness import ROOT


class Library(unittest.TestCase):
    def test_snippet_is_the_example_that_is_built_and_run(self) -> None:
        example = (ROOT / "docs/examples/settings.cpp").read_text()
        self.assertIn(f"```cpp\n{example}```", (ROOT / "docs/library.md").read_text())


class Notation(unittest.TestCase):
    def test_snippets_are_the_grammars_that_are_tested(self) -> None:
        for name in ("java_pipe", "lua_json"):
            example = (ROOT / f"docs/examples/{name}.cop").read_text()
            self.assertIn(f"```cop\n{example}```", (ROOT / "docs/notation.md").read_text())
