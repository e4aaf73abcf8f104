"""Read the files under the key `architecture`, and check the finished model against them."""

import functools
from pathlib import Path

from ...documents.description import Overlaid
from ...files.pending import is_file
from ...metamodel.codes import Code
from ...metamodel.diagnostics import InputError, Location, located
from ...metamodel.ecore import deep_copy
from ...metamodel.expression_syntax import split_names
from ...metamodel.expressions import AnyFailure, Deviation, Event, Expression, substitute
from ...metamodel.instances import is_condition
from ...metamodel.notices import NoticeLog
from ...metamodel.paths import all_components
from ...metamodel.safety import (
    Asil,
    Component,
    Direction,
    FailureModeKind,
    NarrowingKind,
    SafetyGoal,
    SafetyModel,
)
from ...metamodel.wiring import PortSide
from ..architecture.assumed_logic import stated_logic
from ..architecture.causes import with_ancestors
from ..architecture.expansion import Expansion, PartInstance
from ..architecture.flow import ClassFlow
from ..architecture.names import no_such_port, spelt
from ..architecture.reader import FormatOption, describe
from ..architecture.roots import choose_root, other_roots, root_name
from .components import ComponentBuilder
from .mistakes import Mistakes
from .narrowings import record
from .overlay import Overlay
from .vocabulary.keys import FORMAT_OPTIONS
from .vocabulary.names import spell_end
from .vocabulary.shapes import Fields, Placed

HOW_TO_GIVE_A_CAUSE = "write `cause: ANY(part.port)` under its name in `hazards`, with the output at which it is violated"


def read_architecture(
    fields: Fields, folder: Path, encoding: str | None, log: NoticeLog
) -> tuple[Overlaid, PartInstance]:
    paths = [folder / each.text.replace("\\", "/") for each in fields["file"]]
    for path, written in zip(paths, fields["file"], strict=True):
        if not is_file(path):
            hint = "The path is relative to the overlay."
            raise InputError(f"there is no file '{written.text}'", written.location, hint=hint)
    options = {key: _option(fields, key) for key in fields if key in FORMAT_OPTIONS}
    description = describe(list(dict.fromkeys(paths)), log, encoding, options)
    name: Placed | None = fields.get("root")
    with located(name.location if name else fields.location):
        how_to_choose = "Name one with `root` under `architecture`."
        root = choose_root(description, name and name.text, how_to_choose)
    top = Expansion(description, log).expand(root)
    parts = {
        part.path: tuple(each.described for each in part.lineage if each.described)
        for part in top.with_parts()[1:]
    }
    return Overlaid(description, root, parts, fields.get("annotate", True)), top


def record_scope(system: Component, overlaid: Overlaid, fields: Fields) -> None:
    """Record the choices that leave a part of the architecture out: one of several roots, and variants."""
    if other_roots(overlaid.description, overlaid.root):
        name = root_name(overlaid.root, overlaid.description)
        record(system, NarrowingKind.SCOPE, [f"root {name}"], fields.location)
    for name, chosen in fields.get("variations", {}).items():
        record(system, NarrowingKind.SCOPE, [f"{name} as {chosen}"], fields.places["variations"])


def _option(fields: Fields, key: str) -> FormatOption:
    value = fields[key]
    if isinstance(value, Fields):
        value = {name: _option(value, name) for name in value}
    return FormatOption(value, fields.places[key])


def take_goals(overlaid: Overlaid, hazards: dict[str, Fields], log: NoticeLog) -> list[SafetyGoal]:
    """Give each hazard at least the level of the goal that it is named after, and drop those with no cause.

    Returns copies of the goals. One whose hazard has another `id` goes by that.
    """
    goals = []
    for goal in overlaid.description.goals:
        own = {name: each for name, each in hazards.items() if goal.name in (name, each.get("id"))}
        names = [each.get("id") or goal.name for each in own.values()]
        for name in dict.fromkeys(names or [goal.name]):
            goals.append(deep_copy(goal)[goal])
            goals[-1].name = name
        if goal.asil is None:
            continue
        for name, hazard in own.items():
            if hazard.get("asil", goal.asil) < goal.asil:
                lead = "a hazard states a lower level than its goal has in the architecture, whose level is used"
                detail = f"{hazard['asil']}, not {goal.asil}"
                log.add(Code.LEVEL_BELOW_CLASSIFICATION, lead, name, hazard.places["asil"], detail)
            if hazard.get("asil", -1) < goal.asil:
                hazard.put("asil", goal.asil, hazard.location)
    for name in [name for name, each in hazards.items() if "cause" not in each]:
        if (hazard := hazards.pop(name)).get("asil") is not Asil.QM:
            lead = f"a safety goal has no cause yet, so it demands nothing ({HOW_TO_GIVE_A_CAUSE})"
            log.add(Code.GOAL_NOT_ANALYSED, lead, name, hazard.location, hazard.get("id", ""))
    return goals


def complete_references(fields: Fields, overlay: Overlay, mistakes: Mistakes) -> None:
    """Put whole paths where common causes and modules name a part by a tail or an id."""

    def whole(name: Placed, members: int) -> Placed:
        with mistakes.at(name.location):
            path = split_names(name.text)
            outer, inner = path[: len(path) - members], path[len(path) - members :]
            if outer and (part := overlay.names.look_up(outer, overlay.root)):
                return name._replace(
                    text=".".join([spelt(part), *filter(None, [spell_end(inner)])])
                )
        return name

    for group in fields.get("common-causes", {}).values():
        if "members" in group:
            group["members"] = tuple(whole(each, 1) for each in group["members"])
    for module in fields.get("modules", {}).values():
        for key, members in (("component", 0), ("failure-mode", 1)):
            if key in module:
                module[key] = whole(module[key], members)


def fit_to_architecture(
    model: SafetyModel, overlay: Overlay, built: ComponentBuilder, mistakes: Mistakes
) -> None:
    """Put whole paths into the logic, and refuse outputs that the architecture does not have."""
    parts = {each.path: each for each in overlay.root.with_parts()}
    for owner, scope in stated_logic(model):
        path = tuple(each.name for each in reversed(with_ancestors(scope.eContainer())[:-1]))
        if (part := parts.get(path)) and owner.logic:
            location = built.lines_of_logic.get(owner.location, owner.location)
            with mistakes.at(location):
                owner.logic = substitute(
                    owner.logic, functools.partial(_with_whole_path, overlay, part)
                )
    outside = {each.path for each in overlay.environment}
    for path, component in all_components(model):
        part = parts.get(path)
        for implementation in component.implementations:
            for mode in implementation.failure_modes if path in outside else ():
                if not is_condition(mode):
                    mode.kind = FailureModeKind.ENVIRONMENT
            for output in implementation.output_deviations:
                with mistakes.at(output.location):
                    name = output.port.name
                    if part and (part.described or not path) and name not in part.ports:
                        raise no_such_port(part, name)
                    if output.port.direction is Direction.IN:
                        raise InputError(f"'{name}' is an input of '{component.name}'")


def _with_whole_path(overlay: Overlay, scope: PartInstance, operand: Expression) -> Expression:
    def part_at(path: tuple[str, ...]) -> PartInstance | None:
        return overlay.names.look_up(path, scope) if path else scope

    def way_to(part: PartInstance) -> tuple[str, ...]:
        return part.path[len(scope.path) :]

    def port_of(part: PartInstance, name: str) -> str:
        is_id = name not in part.ports and name in part.ports_by_id
        return part.ports_by_id[name].name if is_id else name

    match operand:
        case Event(name, path) if part := part_at(path):
            return Event(name, way_to(part))
        case Deviation(failure_class, port, path) if part := part_at(path):
            return Deviation(failure_class, port_of(part, port), way_to(part))
        case AnyFailure((*outer, last) as path):
            owner = part_at(tuple(outer))
            if owner and port_of(owner, last) in owner.ports:
                return AnyFailure((*way_to(owner), port_of(owner, last)))
            if part := part_at(path):
                return AnyFailure(way_to(part))
            if owner and outer:
                return AnyFailure((*way_to(owner), last))
            if (scope.described or not scope.parent) and path[0] not in scope.parts:
                raise InputError(
                    f"the architecture has no component '{'.'.join(outer or path)}'",
                    hint=overlay.names.nearest(tuple(outer or path), scope),
                )
    return operand


def note_unfed_inputs(
    model: SafetyModel,
    overlay: Overlay,
    built: ComponentBuilder,
    flow: ClassFlow,
    mistakes: Mistakes,
    log: NoticeLog,
) -> None:
    """Warn of each input with no source, since a connector may be missing.

    A redundant input at which no failure can arrive is an error, since its group would never fail.
    """
    parts = {each.path: each for each in overlay.root.with_parts()[1:]}
    for path, component in all_components(model):
        sides = {each.name: PortSide(each, outgoing=False) for each in component.ports}
        on_purpose = {
            entry.text for each in component.implementations for entry in built.open.get(each, ())
        }
        for port in parts[path].ports.values() if path in parts else ():
            is_input = port.is_input and sides[port.name].port.direction is not Direction.OUT
            if (
                is_input
                and port.name not in on_purpose
                and not flow.wiring.senders(sides[port.name])
            ):
                lead = "nothing feeds an input, so a connector may be missing"
                log.add(Code.INPUT_NOT_FED, lead, port.owner.dotted(port.name), port.location)
        tolerances = filter(None, map(built.tolerances.get, component.implementations))
        for group in (each for tolerance in tolerances for each in tolerance.redundant):
            for name in group.ports:
                if not flow.arising(sides[name]):
                    _refuse_silent(name, component.name, group.location, mistakes)


def _refuse_silent(port: str, owner: str, location: Location, mistakes: Mistakes) -> None:
    mistakes.add(
        f"no failure can arrive at the input '{port}' of '{owner}', so it would make the others harmless",
        location,
        "Connect it, or take it out of the group.",
    )
