"""A goal of D with one covered fault, and the mechanism that covers it."""

import copy

MODEL = {
    "mission-time": "8000 h",
    "goals": {
        "SG-1": {
            "text": "Avoid steering that the driver did not ask for",
            "safe-state": "The faulty channel is off",
            "ftti": "20 ms",
            "emergency-operation": "2 min",
            "events": {
                "Motorway": {
                    "situation": "Over 100 km/h",
                    "severity": "S3",
                    "exposure": "E4",
                    "controllability": "C3",
                },
                "Parking": {"severity": "S1", "exposure": "E4", "controllability": "C1"},
            },
        }
    },
    "hazards": {"SelfSteer": {"id": "SG-1", "cause": "mcu.Wrong"}},
    "components": {
        "mcu": {"failure-modes": {"Wrong": {"rate": "60 FIT", "requirement": "TSR-7"}}},
        "checker": {"kind": "hardware"},
    },
    "mechanisms": {
        "Lockstep": {
            "by": "checker",
            "covers": {"mcu.Wrong": "99%"},
            "covers-latent": {"mcu.Wrong": "90%"},
            "detection-time": "1 ms",
            "reaction-time": "5 ms",
            "requirement": "TSR-12",
        }
    },
}
SETTINGS = """
mission-time = "8000 h"
[goals.SG-1]
ftti = "20 ms"
hazards = "Self*"
events.Motorway = {severity = "S3", exposure = 4, controllability = "C3"}
[mechanisms.Lockstep]
by = "checker"
covers = {"mcu.*" = "99 %"}
detection-time = "1 ms"
reaction-time = "5 ms"
"""


def model(**of_mechanism):
    """A copy, with other keys for the mechanism. None takes a key away."""
    own = copy.deepcopy(MODEL)
    keys = own["mechanisms"]["Lockstep"] | {k.replace("_", "-"): v for k, v in of_mechanism.items()}
    own["mechanisms"]["Lockstep"] = {key: value for key, value in keys.items() if value is not None}
    return own


def codes(notices):
    return {each.code for each in notices}
