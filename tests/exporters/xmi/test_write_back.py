"""References in an XMI file, when a write-back adds and removes what they lead to."""

import re

import pytest

import asilkit

RULE = '\n[[selection.rule]]\nusing = "Controller.c"\nexcludes = "Controller.rust"\n'


@pytest.fixture
def with_rule(example, tmp_path):
    """A file that repeats the table's versions and the settings' rule, as release 1.1 wrote it."""
    model = example("voted-controller")
    settings = tmp_path / "asilkit.toml"
    settings.write_text(settings.read_text() + RULE)
    path = asilkit.save(asilkit.load(model), tmp_path / "model.xmi").path
    text = path.read_text()
    for position, name in enumerate(["ada", "c", "rust"]):
        text = text.replace(f' xmi:id="_Controller.{name}"', "")
        text = text.replace(f'"_Controller.{name}"', f'"//@modules.0/@alternatives.{position}"')
    assert "@alternatives.2" in text
    path.write_text(text)
    return path


def test_a_rule_that_the_settings_replace_stays_as_it_is_written(with_rule):
    rule = re.search("<compatibility_rules .*", with_rule.read_text())[0]
    document = asilkit.load(with_rule)
    asilkit.allocate(document)
    asilkit.save(document)
    assert rule in with_rule.read_text()
    assert asilkit.check(asilkit.load(with_rule)).ok


def test_a_choice_is_written_beside_such_a_rule(with_rule):
    document = asilkit.load(with_rule)
    chosen = asilkit.select(document, design=2).chosen
    asilkit.save(document)
    assert asilkit.select(asilkit.load(with_rule)).stored == chosen


def test_nothing_is_written_where_a_reference_has_lost_its_target(example, tmp_path):
    path = asilkit.save(asilkit.load(example("five-failure-modes")), tmp_path / "model.xmi").path
    document, before = asilkit.load(path), path.read_bytes()
    part = document.model.system.implementations[0].components[0]
    part.ports.remove(part.implementations[0].output_deviations[0].port)
    with pytest.raises(asilkit.OutputError, match="refers to something that is not in this file"):
        asilkit.save(document)
    assert path.read_bytes() == before
