"""`select` under the targets of the hardware metrics, and with the levels of mechanisms."""

import asilkit

COVERED = {"rate": "120 FIT", "coverage": "99.5%", "latent-coverage": "95%"}


def with_alternatives(second, first="100 FIT", **keys):
    alternatives = {
        "Plain": {"cost": 5, "failure-modes": {"Wrong": first}},
        "Safe": {"cost": 8, "failure-modes": {"Wrong": second}},
    }
    return asilkit.from_dict(
        {
            "mission-time": "8000 h",
            "hazards": {"H": {"asil": "D", "cause": "mcu.Wrong"}},
            "components": {"mcu": {"alternatives": alternatives}, "checker": {}},
        }
        | keys
    )


def test_only_designs_that_meet_the_targets_take_part():
    plain = asilkit.select(with_alternatives(COVERED))
    assert [each.versions["mcu"] for each in plain.front] == [("Plain",)]
    assert any("coverage is ignored" in each.message for each in plain.warnings)
    document = with_alternatives(COVERED)
    assert [
        each.versions["mcu"] for each in asilkit.select(document, hardware_metrics=True).front
    ] == [("Safe",)]
    assert asilkit.metrics(document)


def test_none_is_chosen_if_none_meets_them():
    selection = asilkit.select(
        with_alternatives(COVERED | {"coverage": "98%"}), hardware_metrics=True
    )
    assert selection.chosen is None
    assert any("rule out 2 designs" in each.message for each in selection.warnings)


def asil_costs(document):
    front = asilkit.select(document, asil_cost=True, store=False).front
    return {each.versions["mcu"][0]: each.asil_cost for each in front}


def test_alternatives_that_differ_only_in_an_assumed_level_or_a_mechanism_are_priced_apart():
    assert asil_costs(with_alternatives({"rate": "100 FIT", "assumed-asil": "D"})) == {
        "Plain": 50,
        "Safe": 0,
    }
    covering = {"Check": {"by": "checker", "covers": {"mcu[Plain].Wrong": "99%"}}}
    assert asil_costs(with_alternatives("100 FIT", mechanisms=covering)) == {
        "Plain": 100,
        "Safe": 50,
    }
    named = {"rate": "100 FIT", "coverage": "99%", "mechanism": "Check"}
    document = with_alternatives("100 FIT", named, mechanisms={"Check": {"by": "checker"}})
    assert asil_costs(document) == {"Plain": 100, "Safe": 50}
