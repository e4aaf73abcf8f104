"""Small models for the hardware metrics."""

import asilkit


def data(cause, modes, asil="D", lifetime="10000 h", **more):
    """One hazard over failure modes by dotted name, in the keys of the hand-written format."""
    components = {}
    for name, values in modes.items():
        part, mode = name.split(".")
        components.setdefault(part, {"failure-modes": {}})["failure-modes"][mode] = values
    for part, keys in more.pop("parts", {}).items():
        components[part] |= keys
    model = {"asilkit": 1, "name": "M", "components": components, **more}
    model["hazards"] = {"H": {"cause": cause} | ({"asil": asil} if asil else {})}
    return model | ({"mission-time": lifetime} if lifetime else {})


def goal(cause, modes, config=None, **more):
    (only,) = asilkit.metrics(asilkit.from_dict(data(cause, modes, **more), config=config)).goals
    return only


def figures(of_goal):
    return of_goal.total_fit, of_goal.spfm, of_goal.lfm, of_goal.pmhf_fit
