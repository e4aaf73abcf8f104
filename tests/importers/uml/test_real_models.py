"""Real SysML models. The sets come from a script that shares nothing with asilkit (model-labelled)."""

import json

import pytest

import asilkit
from tests.support.uml import overlay

ONBOARD = [f"etcssystem.subsystem1.{each}" for each in ("tiu", "stmCF", "odometry", "dmi", "jru")]
SESSION = [
    f"{each}ACommunicationSession" for each in ("Establishing", "Maintaining", "Terminating")
]
RADIO = "OtherFunctions.ManagementOfRadioCommunication"
# The first two of MoRC and the first of FlwProc stand for what enters by an input of the root.
MODELS = {
    "MoRC_System.uml": (
        "Subset026_OnboardFunctions",
        "SessionStateManager.OrderToRBC",
        [
            "OBU_Status1",
            "OrderToMoRC1",
            "RadioManagement",
            *(f"{RADIO}.{each}" for each in ("SessionStateManager", *SESSION)),
        ],
    ),
    "cea.uml": ("SystemContext", "env.train", ["env.train", "env.driver", *ONBOARD]),
    "FlwProc_Example.uml": (
        "TEch HV Battery Monitoring",
        'errm."hv battery error reaction"',
        [
            "ProxyPort3",
            "errm.hv battery error reaction",
            "errm.cell voltage error validation",
            *(f"cvda.{each}" for each in ("cvs", "sdp", "cmudg", "cvm")),
        ],
    ),
    "ImportFromSimulink2.mdzip": (
        "ImportFromSimulink2_SimModel",
        "Subsystem2.Sum.out1",
        ["Subsystem2.Sum", "Subsystem1.Gain", "Model", "Constant", "Step"],
    ),
}


@pytest.mark.parametrize("file", MODELS)
def test_exactly_the_upstream_parts_get_the_level(samples, write, file):
    root, cause, expected = MODELS[file]
    path = json.dumps(str((samples / "architectures/uml" / file).resolve()))
    allocation = asilkit.allocate(asilkit.load(write(overlay(path, root, cause), "model.yaml")))
    raised = [name for name, level in allocation.levels.items() if level is asilkit.Asil.D]
    assert {each.removesuffix(".Fault") for each in raised if each.endswith(".Fault")} == set(
        expected
    )
    assert not allocation.blocking
    assert len(allocation.warnings) <= 8
