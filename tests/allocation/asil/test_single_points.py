"""Single points that are accepted one by one, and evidence that is given for everything."""

import pytest

import asilkit

MODEL = """\
asilkit: 1
hazards:
  H: {asil: D, cause: rack.Jam OR mcu.Wrong OR a.F AND b.F}
  G: {asil: D, cause: rack.Jam}
components:
  rack: {failure-modes: {Jam: 1 FIT}}
  mcu: {failure-modes: {Wrong: {rate: 60 FIT, coverage: 99%, mechanism: Lockstep}}}
  a: {failure-modes: {F: 1 FIT}}
  b: {failure-modes: {F: 1 FIT}}
allocation: {rack.Jam: D, mcu.Wrong: D, a.F: B, b.F: B}
"""
RESIDUAL = "mcu.Wrong alone causes H (D), as a residual fault of Lockstep, which covers 99 %"
JAMS = ["rack.Jam alone causes H (D)", "rack.Jam alone causes G (D)"]


@pytest.mark.parametrize(
    ("match", "left"),
    [
        ('"rack.Jam"', [RESIDUAL]),
        ('"rack.Jam (H)"', [RESIDUAL, JAMS[1]]),
        ('["rack.*", "mcu.Wrong"]', []),
        ('"*.*"', [RESIDUAL, *JAMS]),
    ],
)
def test_only_the_single_points_that_are_named_are_accepted(load, match, left):
    settings = f'[[accept]]\ncode = "single-point"\nmatch = {match}\nreason = "Oversized"'
    result = asilkit.check(load(MODEL, settings), no_single_point="D")
    assert [each.message for each in result.findings] == left
    assert result.ok == (not left)
    if not left:
        assert [each.message for each in result.accepted] == [
            "a hazard is caused alone by a residual fault of Lockstep: mcu.Wrong (H)",
            "a hazard is caused alone by a single-point fault: rack.Jam (H), rack.Jam (G)",
        ]


@pytest.mark.parametrize(
    ("between", "is_blanket"),
    [('["*", "*"]', True), ('["*.*", "?*"]', True), ('["a", "*"]', False), ('["a", "b"]', False)],
)
def test_evidence_between_all_components_is_a_gap(load, between, is_blanket):
    settings = f'[[evidence]]\nbetween = {between}\nshows = "independence"\nreference = "TODO"'
    result = asilkit.check(load(MODEL, settings), require_evidence=True)
    assert [each.code for each in result.gaps] == ["blanket-evidence"] * is_blanket
    assert result.ok
