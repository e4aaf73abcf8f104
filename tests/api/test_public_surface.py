"""Whatever a program could use in a release is still there."""

from pathlib import Path

import pytest

from tools.record_public_api import public_surface


@pytest.fixture(scope="module")
def surface():
    return set(public_surface())


def test_nothing_of_any_release_is_gone(surface):
    records = sorted(Path(__file__).parent.glob("released-*.txt"))
    assert len(records) >= 2
    for record in records:
        released = record.read_text(encoding="utf-8").splitlines()
        assert {line.split()[0] for line in released} == {
            *("name", "feature", "member", "parameter", "option", "json")
        }
        assert [line for line in released if line not in surface] == [], record.name
