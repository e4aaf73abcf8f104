"""Say which elements of a SysML v2 model are read, and which of the others are harmless."""

from collections.abc import Iterator, Mapping

from ...documents.description import FileElement, Harmless, Inventory, Reading
from .elements import Chain, SysmlElement

HARMLESS = (
    Harmless(
        "Requirements, cases, views and metadata are about the system and not in it.",
        """Requirement SatisfyRequirement Concern UseCase IncludeUseCase Case AnalysisCase
        VerificationCase View Viewpoint Rendering Metadata""",
    ),
    Harmless(
        "A constraint demands something of values, and changes none.",
        "Constraint AssertConstraint Enumeration",
    ),
    Harmless(
        "A part is assumed to fail in every way, whatever its values and its behaviour are.",
        """Attribute Item Port Calculation Expression Action PerformAction AcceptAction AssignmentAction
        IfAction WhileLoopAction ForLoopAction TerminateAction State ExhibitState Transition
        PayloadFeature Occurrence EventOccurrence SuccessionAs ForkNode JoinNode MergeNode DecisionNode""",
        unless_relating=True,
    ),
    Harmless(
        "A relationship or a reference that joins no two parts is no path.",
        "Reference Dependency Connection Interface Flow SuccessionFlow BindingConnectorAs Allocation",
        unless_relating=True,
    ),
    Harmless("A definition that no part has is not in the system.", "UnusedDefinition"),
)


def take_inventory(
    elements: list[SysmlElement], readings: Mapping[SysmlElement, list[Reading]]
) -> Inventory:
    entries: dict[SysmlElement | None, FileElement] = {}
    for each in elements:
        is_left_out = "variant" in each.flags and each not in readings  # Another has been chosen.
        if not is_left_out and (each.owner is None or each.owner in entries):
            read_as = readings.get(each, [] if each.is_package else None)
            owner = entries.get(each.owner)
            entries[each] = FileElement(_kind(each), each.name, each.location, owner, read_as)
    listed = list(entries.values())
    for each in (each for each in elements if each in entries):
        entry, chains = entries[each], list(_named_by(each))
        if entry.read_as is not None:  # What it names has been followed, unless that is computed.
            chains = each.mentions
            if chains:
                listed.append(entry := FileElement("Expression", "", each.location, entry))
        entry.references = [("", entries[one]) for one in map(_subject, chains) if one in entries]
    return Inventory(listed, HARMLESS, structural="Part SendAction")


def _kind(element: SysmlElement) -> str:
    """Its metaclass without `Usage` or `Definition`, or the kind that it amounts to."""
    if element.kind == "PartDefinition":
        return "UnusedDefinition"
    if element.kind == "Usage" or _is_reference(element):
        return "Reference"
    if any(map(_sends_blindly, (element, *_performed(element)))):
        return "SendAction"
    kind = element.kind.removesuffix("Usage").removesuffix("Definition")
    return "Action" if kind == "SendAction" else kind


def _is_reference(element: SysmlElement) -> bool:
    is_owned = "composite" in element.flags or element.is_packaged
    return element.kind == "PartUsage" and not (is_owned and not element.refers_to)


def _sends_blindly(element: SysmlElement) -> bool:
    """Whether it sends, and names neither a port nor a part to send to."""
    steps = (step for each in element.members[1:3] for chain in each.refers_to for step in chain)
    return element.kind == "SendActionUsage" and not any(
        each
        and (each.kind == "PortUsage" or (each.kind == "PartUsage" and not _is_reference(each)))
        for each in steps
    )


def _performed(element: SysmlElement) -> Iterator[SysmlElement]:
    """The contents of the behaviours in packages that a part's action or state takes on."""
    if "behaviour" in element.flags and element.owner and element.owner.kind.startswith("Part"):
        named = (each for chain in element.refers_to for each in chain[-1:] if each)
        for behaviour in (each for one in (element, *named) for each in one.lineage):
            yield from behaviour.with_members() if behaviour.is_packaged else ()


def _named_by(element: SysmlElement) -> Iterator[Chain]:
    for each in (element, *_performed(element)):
        yield from (*each.refers_to, *each.mentions)
    if _is_reference(element):
        yield from ((each,) for each in element.generals)


def _subject(chain: Chain) -> SysmlElement | None:
    """The last part that a reference passes, or else its first step."""
    return next((each for each in reversed(chain) if each and each.kind == "PartUsage"), chain[0])
