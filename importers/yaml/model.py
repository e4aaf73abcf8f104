"""Build a document from the nodes of a model."""

from dataclasses import replace
from functools import partial
from pathlib import Path

from ...documents.document import Document
from ...files.source import SourceFile
from ...metamodel.diagnostics import InputError
from ...metamodel.expression_syntax import split_names
from ...metamodel.notices import NoticeLog
from ...metamodel.paths import ModelPaths, spell_name
from ...metamodel.safety import CommonCauseGroup, GoalCoverage, SafetyModel
from ..architecture.assumed_logic import LogicCompletion, add_enclosures, supply_faults
from ..architecture.expansion import PartInstance
from ..architecture.isolation import note_isolated_parts, note_parts_on_a_bus_alone
from ..concept import join_goals
from .answers import add_allocation, add_selection
from .architecture import (
    HOW_TO_GIVE_A_CAUSE,
    complete_references,
    fit_to_architecture,
    note_unfed_inputs,
    read_architecture,
    record_scope,
    take_goals,
)
from .components import ComponentBuilder
from .concept import add_mechanisms, read_goals
from .hazards import read_hazards
from .includes import Fragment, Fragments
from .joining import joined
from .mistakes import Mistakes
from .modules import add_modules, all_named
from .operands import check_operands
from .overlay import Overlay
from .parsing import parse_data, parse_text
from .templates import Types, only, overlaid
from .validation import read_value
from .variants import VariantReader
from .vocabulary.keys import BEHAVIOUR, COMMON_CAUSE, MODEL, OVERLAY
from .vocabulary.names import find_host
from .vocabulary.origin import YamlNode
from .vocabulary.scalars import FORMAT_VERSION, VERSION
from .vocabulary.shapes import Fields, Placed


def read_file(source: SourceFile, encoding: str | None = None) -> Document:
    mistakes = Mistakes()
    origin = parse_text(source, mistakes)
    document, fragments = _document(origin.root, source.path, mistakes, encoding)
    document.sources.insert(0, source)
    document.native = replace(origin, included=tuple(each.root for each in fragments))
    document.comments = [source.text[start:end].rstrip() for start, end in origin.comments]
    return document


def read_data(data: object) -> Document:
    """A model from the dicts and lists that its YAML would give. It need not state the version."""
    root = parse_data(data)
    if isinstance(root.value, dict):
        root.value.setdefault("asilkit", YamlNode(str(VERSION), root.location))
    return _document(root, None, Mistakes(), None)[0]


def _document(
    root: YamlNode, file: Path | None, mistakes: Mistakes, encoding: str | None
) -> tuple[Document, list[Fragment]]:
    _refuse_other_formats(root)
    name, log, architecture, instances = file.stem if file else "model", NoticeLog(), None, None
    fragments = Fragments(encoding, mistakes, log).included_by(root, file)
    roots = [root, *(each.root for each in fragments)]
    is_overlay = any(
        isinstance(each.value, dict) and "architecture" in each.value for each in roots
    )
    shape = OVERLAY if is_overlay else MODEL
    fields = joined(read_value(root, shape, name, mistakes), fragments, shape, mistakes, log)
    if "architecture" in fields or is_overlay:
        if "architecture" not in fields or not fields["architecture"].is_whole:
            mistakes.raise_any()
        place = fields.places["architecture"]
        folder = Path(place.file).parent if place.line else Path()  # Data is in no file.
        architecture, instances = read_architecture(fields["architecture"], folder, encoding, log)
        goals = take_goals(architecture, fields.get("hazards", {}), log)
        name = name.removesuffix(".safety")
    with mistakes.at(root.location):
        model = _model(fields, fields.get("name") or name, instances, mistakes, log)
    mistakes.raise_any()
    if "allocation" in fields:
        add_allocation(model, fields["allocation"], log)
    no_hazards = InputError(
        "the model has no hazard, so there is nothing to analyse",
        root.location,
        hint="Add one under `hazards`, with its `asil` and its `cause`. If a model includes this file, name that model.",
    )
    document = Document(model, warnings=log.notices(), why_no_hazards=no_hazards)
    document.sources = [each.source for each in fragments]
    document.included = [each.path for each in document.sources]
    if architecture:
        document.overlaid = architecture
        document.sources += architecture.description.sources
        join_goals(document, goals)
        record_scope(model.system, architecture, fields["architecture"])
        no_hazards.message = "no hazard has a cause yet, so there is nothing to analyse"
        no_hazards.hint = f"For each, {HOW_TO_GIVE_A_CAUSE}."
    return document, fragments


def _refuse_other_formats(root: YamlNode) -> None:
    """Reject another tool's file, or one of a later version, before listing all its unknown keys."""
    if not isinstance(root.value, dict) or "asilkit" not in root.value:
        raise InputError(
            "this file is not a model, since it has no key 'asilkit' at its top level",
            root.location,
            hint=f"Begin the file with the line `asilkit: {VERSION}`. If a model includes this file, name that model.",
        )
    mistakes = Mistakes()
    read_value(root.value["asilkit"], FORMAT_VERSION, "asilkit", mistakes)
    mistakes.raise_any()


def _model(
    fields: Fields, name: str, instances: PartInstance | None, mistakes: Mistakes, log: NoticeLog
) -> SafetyModel:
    written_types = fields.get("types", {})
    types = Types(written_types, mistakes)
    outermost = overlaid(fields.get("system", Fields(fields.location)), only(fields, BEHAVIOUR))
    types.refuse_excess(outermost)
    overlay = Overlay(instances, outermost, written_types, types, mistakes) if instances else None
    if overlay:
        outermost = overlay.joined(log)
        complete_references(fields, overlay, mistakes)
    builder = ComponentBuilder(written_types, types, mistakes, is_overlay=bool(overlay))
    system = builder.component(name, outermost)
    builder.finish()
    model = SafetyModel(
        system=system,
        hazards=read_hazards(fields.get("hazards", {}), system, builder, log),
        goals=read_goals(fields.get("goals", {})),
        name=name,
        **fields.features(MODEL),
    )
    if overlay:
        supply_faults(model)
        fit_to_architecture(model, overlay, builder, mistakes)
    paths = ModelPaths(model)
    _add_hosts(builder, paths, mistakes)
    if overlay or builder.has_any:
        completion = LogicCompletion(
            model, builder.tolerances, add_enclosures(model) if overlay else {}
        )
        if overlay:
            completion.assume_outputs()
            note_unfed_inputs(model, overlay, builder, completion.flow, mistakes, log)
            note_isolated_parts(model, overlay.root, log)
            note_parts_on_a_bus_alone(model, overlay.root, log)
        completion.finish()
    if "mechanisms" in fields:
        add_mechanisms(model, fields["mechanisms"], partial(_whole_path, overlay), mistakes)
        paths = ModelPaths(model)
    _add_goal_coverages(model, builder, mistakes)
    _add_common_causes(model, fields.get("common-causes", {}), paths, mistakes)
    add_modules(model, fields, paths, mistakes)
    if variants := fields.get("variants"):
        reader = VariantReader(model, partial(_whole_path, overlay), mistakes)
        model.variants = [reader.variant(*each) for each in variants.items()]
    check_operands(model, builder, mistakes)
    if "selection" in fields:
        add_selection(model, fields["selection"], paths, mistakes)
    return model


def _whole_path(overlay: Overlay | None, text: str, members: int) -> str:
    """Expand a name to its full path: an overlay may name a part by a tail of its path, or by its id."""
    if overlay:
        path = split_names(text)
        outer, inner = path[: len(path) - members], path[len(path) - members :]
        if outer and (part := overlay.names.look_up(outer, overlay.root)):
            return ".".join(map(spell_name, (*part.path, *inner)))
    return text


def _add_hosts(builder: ComponentBuilder, paths: ModelPaths, mistakes: Mistakes) -> None:
    for guest, hosts in builder.hosts.items():
        for text, location in hosts:
            with mistakes.at(location):
                if (host := find_host(text, guest, paths)) is guest:
                    raise InputError(f"'{guest.name}' cannot run on itself")
                guest.allocated_to.append(host)


def _add_goal_coverages(model: SafetyModel, builder: ComponentBuilder, mistakes: Mistakes) -> None:
    hazards = {each.name: each for each in model.hazards}
    for mode, coverages in builder.goal_coverages.items():
        mode.goal_coverages = [
            GoalCoverage(hazard=hazard, coverage=coverages[name], source=location)
            for name, location in coverages.places.items()
            for hazard in all_named([Placed(name, location)], hazards, "hazard", mistakes)
        ]


def _add_common_causes(
    model: SafetyModel, groups: dict[str, Fields], paths: ModelPaths, mistakes: Mistakes
) -> None:
    for name, fields in groups.items():
        group = CommonCauseGroup(name=name, **fields.features(COMMON_CAUSE))
        for text, location in fields.get("members", ()):
            with mistakes.at(location):
                if (member := paths.events.find(text)) in group.members:
                    raise InputError(f"'{text}' is in the group '{name}' twice")
                group.members.append(member)
        model.common_cause_groups.append(group)
