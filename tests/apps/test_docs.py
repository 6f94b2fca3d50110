"""The manual quotes code that is built and run, and links only to files that exist."""

import re
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def squeezed(code):
    return " ".join(code.split())


class DocsTest(unittest.TestCase):
    def test_quoted_code_is_code_that_runs(self):
        sources = [*ROOT.glob("apps/examples/*.cpp"), ROOT / "optim/annealer.cpp"]
        examples = squeezed("".join(path.read_text() for path in sources))
        for page in (
            ROOT / "README.md",
            ROOT / "docs/your-own-problem.md",
            ROOT / "docs/method.md",
        ):
            quotes = re.findall(r"```cpp\n(.*?)```", page.read_text(), re.DOTALL)
            self.assertTrue(quotes)
            for quote in quotes:
                self.assertTrue(squeezed(quote) in examples, f"{page.name} misquotes:\n{quote}")

    def test_links_lead_somewhere(self):
        for page in PAGES:
            for target in re.findall(r"\]\((?!https?:)([^)#\s]+)[)#]", page.read_text()):
                self.assertTrue((page.parent / target).exists(), f"{page.name}: {target}")
