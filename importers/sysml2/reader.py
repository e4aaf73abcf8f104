"""Describe the files of a SysML v2 model, with the levels that were written beside them."""

from collections import defaultdict

from ...documents.description import Description, Reading
from ...files.pending import is_file
from ...files.source import SourceFile, read_source
from ...metamodel.codes import Code
from ...metamodel.diagnostics import InputError, Location
from ...metamodel.notices import NoticeLog
from ..architecture.reader import FormatOption
from .designs import PartDesigns
from .elements import SysmlElement
from .inventory import take_inventory
from .part_tree import PartTree
from .relations import TreeRelations
from .root import RootDescriber
from .toolkit import parse
from .variations import VariantChoices
from .vocabulary import (
    COMPONENT,
    LEVEL,
    LEVELS_SUFFIX,
    ORIGIN,
    PACKAGE,
    VERSIONS,
    levels_file,
)


def describe_sysml2(
    named: list[SourceFile], log: NoticeLog, variations: dict[str, FormatOption]
) -> Description:
    sources = [each for each in named if not each.path.name.endswith(LEVELS_SUFFIX)]
    if not sources:
        message = "this file has the levels that asilkit wrote, and is not an architecture"
        raise InputError(message, Location(str(named[0].path)))
    files = parse(sources)
    for file, source in zip(files, sources, strict=True):
        file.name = source.path.stem
    elements = [each for file in files for each in file.with_members()]
    _note_unresolved(elements, log)
    description = Description(list(sources))
    _add_roots(description, elements, VariantChoices(variations))
    if is_file(path := levels_file(sources[0].path)):
        description.sources.append(read_source(path, log))
        _read_levels(description)
    return description


def _note_unresolved(elements: list[SysmlElement], log: NoticeLog) -> None:
    """Warn once of each name that does not resolve.

    One that leaves a gap under the root gets a second notice, so these warnings are safe to accept.
    """
    first: dict[str, Location] = {}
    for element in elements:
        for name in element.unresolved:
            first.setdefault(name, element.location)
    for name, location in first.items():
        log.add(Code.NAME_UNRESOLVED, "a name in the model cannot be resolved", name, location)


def _add_roots(
    description: Description, elements: list[SysmlElement], choices: VariantChoices
) -> None:
    """Describe each possible root: a part in a package, a part definition, or a package with wiring."""
    connectors = [each for each in elements if "connector" in each.flags]
    wiring = {each.owner for each in connectors if each.kind != "AllocationUsage"}
    used = {general for each in elements for general in each.generals}
    designs = PartDesigns()
    readings: dict[SysmlElement, list[Reading]] = defaultdict(list)
    for element in elements:
        is_part = element.kind == "PartUsage" and element.is_packaged
        is_wired = element.is_package and element in wiring
        if is_part or is_wired or element.kind == "PartDefinition":
            tree = PartTree(element, choices.choose)
            if tree.parts[tree.top] or tree.top.undecided:
                described = RootDescriber(tree, TreeRelations(tree, connectors), designs)
                described.root.is_declared = element not in used
                description.roots.append(described.root)
                description.types.append(described.root.type)
                description.hostings += described.hostings
                for read, reading in dict.fromkeys(described.readings()):
                    readings[read].append(reading)
    choices.refuse_unknown()
    designs.share()
    description.inventory = take_inventory(elements, readings)


def _read_levels(description: Description) -> None:
    """Read the stored levels and versions from the file beside the architecture.

    It is parsed alone, so that it can still be replaced once the architecture has changed.
    """
    (file,) = parse(description.sources[-1:], needs_library=False)
    if [each.name for each in file.members] != [PACKAGE]:
        message = f"this file is where the levels go, but it has something other than the package '{PACKAGE}'"
        raise InputError(message, file.location, hint="Give it another name.")
    for metadata in (each for each in file.with_members() if each.kind == "MetadataUsage"):
        values = {each.name: _value(each) for each in metadata.members}
        path, level, origin = (values.get(each, "") for each in (COMPONENT, LEVEL, ORIGIN))
        if level:
            shown = f"{level}({origin})" if origin else level
            earlier = description.annotations.get(path)
            description.annotations[path] = f"{earlier} and {shown}" if earlier else shown
        if values.get(VERSIONS):
            description.annotated_versions[path] = values[VERSIONS]


def _value(attribute: SysmlElement) -> str:
    named = (each[-1].name if each[-1] else "?" for each in attribute.refers_to)
    return attribute.literal or ", ".join(named)
