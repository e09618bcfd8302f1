"""The manual shows what the product does."""

import unittest

from harness import ROOT


class Library(unittest.TestCase):
    def test_snippet_is_the_example_that_is_built_and_run(self) -> None:
        example = (ROOT / "docs/examples/settings.cpp").read_text()
        self.assertIn(f"```cpp\n{example}```", (ROOT / "docs/library.md").read_text())
