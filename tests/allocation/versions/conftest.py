import pytest

import asilkit


@pytest.fixture
def table(write):
    """Load a table of versions from its text, with `settings` as its asilkit.toml."""

    def load_table(text, settings=""):
        write(settings, "asilkit.toml")
        return asilkit.load(write(text, "versions.csv"))

    return load_table


@pytest.fixture
def published(example):
    return asilkit.load(example("n-version", "n-version.csv"))
