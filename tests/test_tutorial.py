"""Follow docs/tutorials/first-model.md as a reader would, and compare what it shows with what happens."""

import re
import shlex
from pathlib import Path

import asilkit
from tests.conftest import EXAMPLES
from tests.support.yaml_models import described
from tests.test_docs import ROOT, blocks


def added_to(model, part):
    """Each top-level block of the part goes at the end of the model's block of that name."""
    if part.startswith("asilkit:"):
        return part
    for key, lines in re.findall(r"^(\S+:\n)((?: .*\n)+)", part, re.M):
        end = re.search(rf"^{key}(?: .*\n)+", model, re.M).end()
        model = model[:end] + lines + model[end:]
    return model


def patched(model, diff):
    old, new = (
        "".join(line[1:] for line in diff.splitlines(True) if line[0] == sign) for sign in "-+"
    )
    assert model.count(old) == 1
    return model.replace(old, new)


def fits(shown, printed):
    """Dots stand for any lines, and a time for any time."""
    pattern = re.sub(r"\d+\\\.\d+\\ s\b", r"[\\d.]+ s", re.escape(shown))
    return re.fullmatch(pattern.replace(re.escape("...\n"), r"(?:.*\n)*"), printed)


def test_the_tutorial_shows_what_happens_and_ends_with_the_bundled_example(
    cli, tmp_path, monkeypatch
):
    monkeypatch.chdir(tmp_path)
    model, settings = Path("model.yaml"), Path("asilkit.toml")
    for language, text in blocks(
        ROOT / "docs/tutorials/first-model.md", "console", "yaml", "diff", "toml"
    ):
        if language == "toml":
            settings.write_text(settings.read_text() + text)
        elif language != "console":
            model.write_text((added_to if language == "yaml" else patched)(model.read_text(), text))
        for line, shown in re.findall(r"^\$ asilkit (.*)\n((?:(?!\$).*\n)*)", text, re.M):
            outcome = cli(*shlex.split(line, comments=True), columns=100)
            assert outcome.code == int(line.partition("# exit")[2] or 0), line
            assert fits(shown, outcome.out + outcome.err), f"{line}\n{outcome.out}{outcome.err}"
    finished, bundled = (
        asilkit.load(model),
        asilkit.load(EXAMPLES / "battery/battery.yaml", config=EXAMPLES / "battery/asilkit.toml"),
    )
    assert described(finished.model) == described(bundled.model)


def test_the_bundled_example_passes_a_strict_check(cli, example):
    assert (
        cli("check", example("battery", "battery.yaml"), "--strict", "--require-optimal").code == 0
    )
