"""Follow docs/tutorials/from-sysml.md as a reader would, and compare what it shows with what happens."""

import re
import shlex

from tests.conftest import EXAMPLES
from tests.test_docs import ROOT, blocks
from tests.test_tutorial import fits


def test_the_tutorial_shows_what_happens_and_writes_the_bundled_overlay(cli, example, monkeypatch):
    architecture = example("power-steering", "power-steering.uml")
    overlay, typed = architecture.with_suffix(".safety.yaml"), []
    overlay.unlink()
    monkeypatch.chdir(architecture.parent)
    for language, text in blocks(ROOT / "docs/tutorials/from-sysml.md", "console", "yaml", "diff"):
        if language == "yaml":
            typed.append(text)
            overlay.write_text("\n".join(typed))
        elif language == "diff":
            lines = [line[1:] for line in text.splitlines(True)]
            architecture.write_text(architecture.read_text().replace(lines[0], "".join(lines)))
        for line, shown in re.findall(r"^\$ asilkit (.*)\n((?:(?!\$).*\n)*)", text, re.M):
            outcome = cli(*shlex.split(line, comments=True), columns=100)
            assert outcome.code == int(line.partition("# exit")[2] or 0), outcome.err
            assert fits(shown, outcome.out + outcome.err), f"{line}\n{outcome.out}{outcome.err}"
    assert "\n".join(typed) == (EXAMPLES / "power-steering" / overlay.name).read_text()
