"""Run what the README and docs/ tell the reader to run."""

import re
import shlex
import shutil

import pytest

from tests.conftest import EXAMPLES
from tests.support.sysml2 import needs_sysml

ROOT = EXAMPLES.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


def blocks(page, *languages):
    fenced = re.findall(r"^```(\w*)\n(.*?)^```$", page.read_text(encoding="utf-8"), re.M | re.S)
    return [(language, text) for language, text in fenced if language in languages]


@pytest.mark.parametrize(
    "page", [page for page in PAGES if blocks(page, "sh", "python")], ids=lambda page: page.name
)
def test_every_command_and_program_runs(cli, tmp_path, monkeypatch, page):
    if page.name == "sysml2.md":
        needs_sysml()
    shutil.copytree(EXAMPLES, tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    names = {"__name__": "docs"}
    for language, text in blocks(page, "sh", "python"):
        if language == "python":
            exec(compile(text, page.name, "exec"), names)
            continue
        for line in re.findall(r"(?:^|\.venv/bin/)asilkit (.*)", text.replace("\\\n", ""), re.M):
            outcome = cli(*shlex.split(line, comments=True))
            assert outcome.code == line.endswith("# exit 1"), f"{line}\n{outcome.err}"


def test_the_settings_page_fits_the_brake_system(cli, example, write):
    ((_, settings),) = blocks(ROOT / "docs/reference/settings.md", "toml")
    path = example("brake-system")
    write(settings, "asilkit.toml")
    assert cli("allocate", path, "--write").code == 0
    assert cli("check", path).code == 0


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(encoding="utf-8"), re.M)
    return {re.sub(r"[^\w -]", "", each.lower()).replace(" ", "-") for each in headings}


@pytest.mark.parametrize("page", [*PAGES, ROOT / "CHANGELOG.md"], ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    links = re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8"))
    for file, anchor in links:
        target = page.parent / file if file else page
        assert target.exists()
        assert not anchor or anchor in anchors(target)


def test_the_readme_lists_every_page():
    listed = set(re.findall(r"\]\((docs/[\w/-]+\.md)", PAGES[0].read_text(encoding="utf-8")))
    assert listed == {page.relative_to(ROOT).as_posix() for page in PAGES[1:]}


def test_the_readme_shows_its_model_and_the_real_answer(cli):
    (_, model), (_, answer) = blocks(PAGES[0], "yaml", "text")
    assert model == (EXAMPLES / "airbag/airbag.yaml").read_text()
    assert cli("allocate", EXAMPLES / "airbag/airbag.yaml", columns=100).out.startswith(answer)
