import gc
import json
import os
import shutil
from dataclasses import dataclass
from pathlib import Path
from unittest.mock import patch

import pytest
from hypothesis import settings

import asilkit
from asilkit.analysis import hazards
from asilkit.cli.app import main

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")

EXAMPLES = Path(__file__).parent.parent / "examples"
# One model of each example. That of an architecture is its overlay.
EXAMPLE_MODELS = sorted(
    next(each.parent.glob("*.safety.yaml"), each)
    for each in EXAMPLES.glob("*/*")
    if each.stem == each.parent.name
)


def pytest_collection_finish():
    """Keep the garbage collector from walking through thousands of collected tests again and again."""
    gc.freeze()
    gc.set_threshold(50_000)


@dataclass
class Outcome:
    code: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


@pytest.fixture
def cli(capsys):
    """Run the command line in this process. By default no line is folded, so a test can quote it."""

    def run(*arguments, columns=10_000):
        with patch.dict(os.environ, COLUMNS=str(columns)), pytest.raises(SystemExit) as stop:
            main([str(argument) for argument in arguments])
        outcome = Outcome(stop.value.code or 0, *capsys.readouterr())
        assert "fault in asilkit" not in outcome.err, outcome.err
        return outcome

    return run


@pytest.fixture
def write(tmp_path):
    """Put text in a file of the test's own folder, and return its path."""

    def write_file(text, name="model.xml"):
        path = tmp_path / name
        path.write_bytes(text if isinstance(text, bytes) else text.encode())
        return path

    return write_file


@pytest.fixture
def load(write):
    """Load a model from its text, with `settings` as its asilkit.toml."""

    def load_text(text, settings=None, **options):
        if settings is not None:
            write(settings, "asilkit.toml")
        return asilkit.load(write(text), **options)

    return load_text


@pytest.fixture
def example(tmp_path):
    """Copy an example's folder, and return the path of one of its files."""

    def copy(name, file=None):
        shutil.copytree(EXAMPLES / name, tmp_path, dirs_exist_ok=True)
        return tmp_path / (file or f"{name}.xml")

    return copy


@pytest.fixture
def without_cut_sets(monkeypatch):
    """Take every hazard as too hard for its cut sets, wherever a caller can do without them."""
    solved = hazards._solved

    def only_if_required(*arguments):
        return solved(*arguments) if hazards.CutSetNeed.REQUIRED in arguments else None

    monkeypatch.setattr(hazards, "_solved", only_if_required)


@pytest.fixture
def samples():
    """Real files from other tools, which belong to other people and are not part of the project."""
    folder = os.environ.get("ASILKIT_SAMPLES")
    if not folder:
        pytest.skip("ASILKIT_SAMPLES does not name a folder of real samples")
    return Path(folder)


@pytest.fixture
def real_brake_system(samples):
    return samples / "hiphops/hbs/4wheel/model_v14Big_Haz.xml"
