import pytest

import asilkit
from tests.conftest import EXAMPLES

STEERING = EXAMPLES / "power-steering/power-steering.safety.yaml"
BRAKES = EXAMPLES / "brake-system/brake-system.xml"


def test_json_has_a_path_to_each_hazard_that_the_fmea_has(cli):
    rows = asilkit.analyse(asilkit.load(BRAKES)).fmea()
    row = next(each for each in rows if each.failure_mode == "Bus1.Loss")
    paths = cli("explain", BRAKES, "Bus1.Loss", "--json").json["paths"]
    assert {each["hazard"] for each in paths if not each["absorbed"]} == {
        *row.alone,
        *row.in_combination,
    }
    assert "so it is in no cut set" in cli("explain", BRAKES, "Bus1.Loss").out
    assert {each["via"][0] for each in paths} == {"Bus1"}
    only = cli("explain", BRAKES, "Bus1", "--hazard", paths[0]["hazard"], "--json").json
    assert [each["hazard"] for each in only["paths"]] == [paths[0]["hazard"]]


def test_the_terminal_shows_the_steps_and_what_they_defeat(cli):
    out = cli("explain", STEERING, "supply").out
    assert out.startswith("SelfSteering (D): sensing.supply.Fault causes it alone\n")
    assert "defeats the stated redundancy at assist" in out
    assert "with a further failure" in cli("explain", STEERING, "hall").out
    assert cli("explain", STEERING, "lamp").out.startswith(
        "No failure of lamp reaches SelfSteering."
    )


def test_with_no_name_the_parts_are_ranked(cli):
    ranking = cli("explain", STEERING, "--json").json["ranking"]
    assert [(each["component"], each["parts"]) for each in ranking] == [
        ("motor", 6),
        ("inverter", 5),
        ("assist", 4),
    ]
    assert "--parts all lists 2 more parts" in cli("explain", STEERING, "--parts", 1).out


def test_a_last_argument_that_is_a_file_belongs_to_the_model(cli):
    folder = EXAMPLES / "voted-controller"
    files = (folder / "voted-controller.xml", folder / "versions.csv")
    assert cli("explain", *files, "--json").json["name"] is None


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["invertor"], "Did you mean 'inverter'?"),
        (["Fault"], "could be more than one part"),
        (["motor", "--hazard", "SelfSteer"], "Did you mean 'SelfSteering'?"),
        (["x" * 5000], "there is no component or failure mode"),
    ],
)
def test_a_name_that_does_not_fit_is_an_error(cli, arguments, message):
    outcome = cli("explain", STEERING, *arguments)
    assert outcome.code == 2
    assert message in outcome.err
