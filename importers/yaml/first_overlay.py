"""The overlay that `init` writes: what the architecture already says, and where to go on."""

import json
import os
import re
from collections.abc import Iterator
from pathlib import Path

from ...metamodel.diagnostics import Location, located
from ...metamodel.expression_syntax import quote
from ...metamodel.instances import Architecture, Instance
from ...metamodel.notices import NoticeLog
from ...metamodel.paths import spell_name
from ...metamodel.safety import ComponentKind, Direction, FailureModeKind, SafetyGoal
from ...metamodel.wiring import PortSide
from ..architecture.reader import describe
from ..architecture.roots import choose_root, other_roots, root_name
from .model import read_data
from .vocabulary.scalars import VERSION

_MOST_LISTED = 25

_HEAD = """\
# The parts and connectors stay in the architecture. This overlay adds what safety engineers know.
# Until it says otherwise, any fault of a part, and any failure that reaches it, fails all its outputs.
"""
_OF_COMPONENTS = """\
# Paths join at the parts below, so a statement there can lower the levels upstream of it:
#   redundant: [[a, b]]           any failure of one of these inputs is tolerated, a wrong value too
#   ignores: {c: Is only logged}  no failure at this input does harm, for the reason given
"""


def first_overlay(paths: list[Path], root: str | None) -> tuple[str, list[str]]:
    """The text of a starter overlay, to be saved beside the first architecture file, and its caveats."""
    description = describe(paths, NoticeLog())
    with located(Location(str(paths[0]))):
        chosen = choose_root(description, root, "Name one with --root.")
    name, others = root_name(chosen, description), other_roots(description, chosen)
    caveats = (
        [" ".join(f"The root is {name}. Other possible roots are left out: {others}.".split())]
        if others
        else []
    )
    model = read_data({"architecture": {"file": list(map(str, paths)), "root": name}}).model
    architecture = Architecture(model)
    files = [_scalar(Path(os.path.relpath(each, paths[0].parent)).as_posix()) for each in paths]
    lines = [
        _HEAD + f"asilkit: {VERSION}",
        "architecture:",
        f"  file: {files[0]}" if len(files) == 1 else f"  file: [{', '.join(files)}]",
        f"  root: {_scalar(name)}",
        *(f"  # {each}" for each in caveats),
        "",
        "# Give each hazard a cause. These outputs, the last ones first, are there to choose from:",
        *_listed([f"#   cause: {_scalar(each)}" for each in _causes(architecture)], "#   "),
        "hazards:",
        *_hazards(description.goals),
        "",
        _OF_COMPONENTS + "components:",
        *_listed(list(_joins(architecture)), "  # "),
    ]
    return "\n".join(lines) + "\n", caveats


def _hazards(goals: list[SafetyGoal]) -> Iterator[str]:
    by_level = sorted(goals, key=lambda each: each.asil or 0)
    highest = {each.name: each for each in by_level}
    for name in dict.fromkeys(each.name for each in goals):
        goal = highest[name]
        yield f"  {_scalar(name)}:"
        if text := " ".join(goal.description.split()):
            yield f"    description: {_scalar(text)}"
        yield "    # asil: D" if goal.asil is None else f"    asil: {goal.asil}"
        yield "    # cause: ANY(part.port)"
    if not goals:
        yield from ("  # NameOfTheHazard:", "  #   asil: D", "  #   cause: ANY(part.port)")


def _causes(architecture: Architecture) -> list[str]:
    """Suggested hazard causes: the root's outputs, then those where paths end, then those in between."""
    wiring, ranked = architecture.wiring, []
    for instance in (each for each in architecture.instances.values() if not _is_outside(each)):
        outputs = [each for each in instance.ports.values() if each.direction is not Direction.IN]
        is_fed = any(wiring.senders(PortSide(each, False)) for each in instance.ports.values())
        is_hardware = instance.component.kind is ComponentKind.HARDWARE
        for port in outputs:
            is_last = not wiring.receivers(PortSide(port, outgoing=True))
            rank = (bool(instance.parent), is_hardware, not is_last, not is_fed)
            ranked.append((rank, (*instance.path, port.name)))
        if instance.parent and not outputs:
            ranked.append(((True, is_hardware, not is_fed, not is_fed), instance.path))
    return [f"ANY({'.'.join(map(quote, path))})" for _, path in sorted(ranked)]


def _is_outside(instance: Instance) -> bool:
    return any(each.kind is FailureModeKind.ENVIRONMENT for each in instance.failure_modes)


def _joins(architecture: Architecture) -> Iterator[str]:
    """The parts with several inputs that are fed, those with most first."""
    senders = architecture.wiring.senders
    fed = {
        each: [name for name, port in each.ports.items() if senders(PortSide(port, False))]
        for each in architecture.instances.values()
        if not each.children
    }
    for part in sorted(fed, key=lambda each: (-len(fed[each]), each.name)):
        if len(fed[part]) > 1:
            inputs = [" ".join(_scalar(each).split()) for each in fed[part]]
            rows = (", ".join(inputs[at : at + 4]) for at in range(0, len(inputs), 4))
            listed = ",\n  #   #   ".join(rows)
            yield f"  # {_scalar('.'.join(map(spell_name, part.path)))}:\n  #   # inputs: {listed}"


def _listed(entries: list[str], lead: str) -> list[str]:
    more = len(entries) - _MOST_LISTED
    return entries[:_MOST_LISTED] + [f"{lead}... and {more:,} more"] * (more > 0)


def _scalar(text: str) -> str:
    """A text as a YAML scalar, quoted unless YAML reads it as it is, also between brackets."""
    if re.fullmatch(r"\w(?:[\w ./()-]*[\w)])?", text) and text != "null":
        return text
    if text.isprintable():
        return "'" + text.replace("'", "''") + "'"
    return json.dumps(text)
