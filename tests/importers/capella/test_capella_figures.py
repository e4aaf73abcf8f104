"""Edits to an architecture that must not drop hardware from the levels or the figures unnoticed."""

import pytest

import asilkit
from tests.support.architectures import levels_of
from tests.support.capella import CapellaProject, overlay_for

RATED = "mission-time: 1000 h\ncomponents: {unit: {failure-modes: {Dead: 5 FIT}}}"
SOFTWARE = {"nature": "BEHAVIOR", "kind": "SOFTWARE"}


def with_unit():
    project = CapellaProject()
    return project, project.component("unit", nature="NODE")


def gaps(result):
    return {each.code: [one.name for one in each.subjects] for each in result.gaps}


def test_a_function_fails_with_the_component_around_its_host(tmp_path):
    project, unit = with_unit()
    core, _ = (project.component(name, unit, nature="NODE") for name in ("core", "fan"))
    project.function("act", on=core)
    overlay = overlay_for(project.write(tmp_path), "act", RATED)
    expected = {"act": "D", "unit.core": "D", "unit.Dead": "D"}
    assert levels_of(overlay) == expected
    asilkit.save(asilkit.load(overlay), whole := tmp_path / "whole.yaml")
    assert levels_of(whole) == expected


def test_a_node_that_holds_only_software_can_fail_and_needs_a_rate(tmp_path):
    project, unit = with_unit()
    project.function("act", on=project.component("task", unit, **SOFTWARE))
    path = project.write(tmp_path)
    assert levels_of(overlay_for(path, "act")) == {"act": "D", "unit": "D", "unit.task": "D"}
    result = asilkit.metrics(asilkit.load(overlay_for(path, "act", RATED)))
    assert (result.goals[0].pmhf_fit, gaps(result)) == (5, {})


@pytest.mark.parametrize(
    ("most", "expected"), [("1", {}), ("4", {"rate-of-one-instance": ["unit"]})]
)
def test_a_rate_that_counts_once_for_several_instances_is_a_gap(tmp_path, most, expected):
    project, unit = with_unit()
    (part,) = project.parts_of(unit)
    project.add(part, "ownedMaxCard", "information.datavalue:LiteralNumericValue", value=most)
    project.function("act", on=unit)
    overlay = overlay_for(project.write(tmp_path), "act", RATED)
    asilkit.save(asilkit.load(overlay), whole := tmp_path / "whole.yaml")
    for document in map(asilkit.load, (overlay, whole)):
        assert gaps(asilkit.metrics(document)) == expected
        assert gaps(asilkit.check(document, max_probability={"H": 1e-3})) == expected
        assert not gaps(asilkit.allocate(document))


@pytest.mark.parametrize("is_deployed", [True, False])
def test_software_that_runs_on_nothing_is_a_gap_in_the_metrics(tmp_path, is_deployed):
    project, unit = with_unit()
    task = project.component("task", **SOFTWARE)
    project.flow(project.function("decide", on=task), project.function("act", on=unit), "command")
    if is_deployed:
        project.deploy(task, unit)
    result = asilkit.metrics(asilkit.load(overlay_for(project.write(tmp_path), "act", RATED)))
    assert gaps(result) == ({} if is_deployed else {"runs-on-no-hardware": ["task"]})
