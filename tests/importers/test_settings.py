import pytest

import asilkit
from tests.support.hiphops import one_component

MODEL = one_component("stuck AND drift", ["stuck", "drift"])
LEVEL = '[[allocation.level]]\nmatch = "C.drift"\nlowest = "A"\n'


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ("[alocation]\n", ":1: there is no setting 'alocation'\n  Did you mean 'allocation'?"),
        (
            LEVEL * 2 + 'hihgest = "B"\n',
            ":7: there is no setting 'allocation.level.hihgest'\n  Did you mean 'highest'?",
        ),
        (
            LEVEL + '[[allocation.level]]\nmach = "C"\n',
            ":5: there is no setting 'allocation.level.mach'\n  Did you mean 'match'?",
        ),
        (
            '[[allocation.level]]\nfixed = "A"\n',
            ":1: the setting 'allocation.level.match' is missing",
        ),
        (
            LEVEL.replace('"A"', '"E"'),
            ":3: the setting 'allocation.level.lowest' is not valid: 'E' is not an ASIL",
        ),
        (LEVEL.replace('"C.drift"', "3"), ":2: the setting 'allocation.level.match' is not valid"),
        (
            "\n" + LEVEL.replace("drift", "drfit"),
            ":2: no failure mode, or component with failure modes, matches 'C.drfit'\n  Did you mean 'C.drift'?",
        ),
        (LEVEL + 'fixed = "B"\n', ":1: a level rule needs either 'fixed'"),
        (
            '[allocation]\nper = "part"\n',
            ":2: the setting 'allocation.per' is not valid: Input should be 'failure-mode' or 'component'",
        ),
        ('[allocation]\ncost = "linaer"\n', "Did you mean 'linear'?"),
        ("[allocation]\ncost = 3\n", ":2: the setting 'allocation.cost' is not valid"),
        ('[allocation]\nno-decomposition = ["h"]\n', "no hazard matches 'h'\n  Did you mean 'H'?"),
        (
            '[allocation.level]\nmatch = "C"\n',
            ":1: the setting 'allocation.level' is not valid: Input should be a list",
        ),
        (
            '[[allocation.equal]]\nmatch = "C.drift"\n',
            ":1: C.drift matches one failure mode, and a group needs two",
        ),
        ('[[allocation.price]]\nmatch = "C"\nweight = -1\n', ":1: the weight is -1"),
        (
            '[[allocation.price]]\nmatch = "C"\nweight = true\n',
            ":3: the setting 'allocation.price.weight' is not valid",
        ),
        (
            '[[allocation.price]]\nmatch = "C"\nweight = nan\n',
            ":3: the setting 'allocation.price.weight' is not valid",
        ),
        ("\nmission-time = -1\n", ":2: the mission time is -1"),
        ("\n[allocation\n", ":2: the TOML is broken"),
        ('location = {file = "x"}\n', ":1: there is no setting 'location'"),
    ],
)
def test_a_mistake_in_the_settings_is_named_with_its_line(load, settings, message):
    with pytest.raises(asilkit.InputError, match=r"asilkit\.toml") as error:
        asilkit.allocate(load(MODEL, settings))
    assert message in str(error.value)


def test_a_named_file_replaces_the_one_beside_the_model(load, write):
    config = write('[allocation]\ncost = "logarithmic"\n', "other.toml")
    assert (
        asilkit.allocate(load(MODEL, '[allocation]\ncost = "linear"\n', config=config)).cost == 200
    )


def test_a_named_file_must_exist(load, tmp_path):
    with pytest.raises(asilkit.InputError, match="no such file"):
        load(MODEL, config=tmp_path / "missing.toml")
