"""Describe the files of a Capella project."""

from ...documents.description import DescribedType, Description
from ...files.xml import XmlFile
from ...metamodel.codes import Code
from ...metamodel.diagnostics import InputError
from ...metamodel.notices import NoticeLog
from ..architecture.designs import share_designs
from ..architecture.reader import FormatOption
from .exchanges import Exchanges
from .inventory import take_inventory
from .layer import LAYERS, Layer
from .vocabulary.answers import DEFAULT_LEVEL_PROPERTY, VERSIONS_PROPERTY, AnswerProperties
from .vocabulary.project import Project, id_of, ids_in, kind, name_of


def describe_capella(
    named: list[XmlFile],
    log: NoticeLog,
    follow_all_exchanges: FormatOption | None = None,
    level_property: FormatOption | None = None,
) -> Description:
    project = Project(named, log)
    own = list(project.within(project.main.root))
    layers = [Layer(project, each) for each in own if kind(each) in LAYERS]
    properties = AnswerProperties(project, _level_name(level_property))
    description = Description([file.source for file in project.files], native=properties)
    description.holders, outside_libraries = set(), set(own)
    for layer in layers:
        Exchanges(layer).connect(bool(follow_all_exchanges and follow_all_exchanges.value))
        _mark_replicas(layer)
        share_designs(layer.types.values())
        layer.root.is_declared = bool(layer.root.type.parts)
        description.roots.append(layer.root)
        description.types.append(layer.root.type)
        description.hostings += layer.hostings
        holders = [each for each in layer.types if each in outside_libraries]
        layer.root.native = [layer.types[each] for each in holders]
        for element in holders:
            description.holders.add(id_of(element))
            if level := properties.shown(element, properties.level_name):
                description.annotations[id_of(element)] = level
            if versions := properties.shown(element, VERSIONS_PROPERTY):
                description.annotated_versions[id_of(element)] = versions
    description.inventory = take_inventory(project, description)
    return description


def _level_name(option: FormatOption | None) -> str:
    name: str = option.value.strip() if option else DEFAULT_LEVEL_PROPERTY
    if option and name in ("", VERSIONS_PROPERTY):
        raise InputError(f"'{name}' cannot be the name of the level's property", option.location)
    return name


def _mark_replicas(layer: Layer) -> None:
    """Mark each replica as a copy of its original.

    A replica's link leads to the copy, and by its `origin` to the record's link to the original.
    """
    project, types = layer.project, {each.id: each for each in layer.types.values()}

    def design(identifier: str, name: str) -> DescribedType:
        found = types.setdefault(identifier, DescribedType(identifier, name))
        while found.copy_of:
            found = found.copy_of
        return found

    for link in (each for file in project.files for each in file.root.iter("ownedLinks")):
        copy, origins = project.one(link, "target"), ids_in(link, "origin")
        if copy is None or not origins:
            continue
        original = project.one(project.one(link, "origin"), "target")
        if original is None and copy in layer.types:
            lead = "a replica's record cannot be found, so its copies may be treated as diverse designs"
            layer.types[copy].caveats.append((Code.BROKEN_REFERENCE, lead))
        first = design(id_of(copy), name_of(copy))
        known = (
            (origins[0], first.name) if original is None else (id_of(original), name_of(original))
        )
        if (second := design(*known)) is not first:
            first.copy_of = second
