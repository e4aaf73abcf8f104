from pathlib import Path

import pytest

from tests.conftest import EXAMPLES
from tests.support.sysml2 import needs_sysml

NAMES = sorted(path.name for path in EXAMPLES.iterdir() if not path.name.startswith("_"))


def test_every_example_is_listed(cli):
    assert sorted(cli("example", "--json").json["examples"]) == NAMES


@pytest.mark.parametrize("name", NAMES)
def test_an_example_is_copied_whole_and_its_advice_works(cli, tmp_path, monkeypatch, name):
    if any((EXAMPLES / name).glob("*.sysml")):
        needs_sysml()
    monkeypatch.chdir(tmp_path)
    advice = cli("example", name, "--json").json["try"]
    assert {path.name for path in Path(name).iterdir()} == {
        path.name for path in (EXAMPLES / name).iterdir()
    }
    assert cli(*advice.split()[1:]).code == 0


def test_an_edited_copy_is_not_overwritten(cli, write, tmp_path):
    path = write("my work", "brake-system.xml")
    assert cli("example", "brake-system", "-o", tmp_path).code == 2
    assert path.read_text() == "my work"
