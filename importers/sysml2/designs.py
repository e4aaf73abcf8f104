"""Say which parts of a SysML v2 model are copies of one design."""

from typing import cast

from ...documents.description import DescribedType
from ..architecture.designs import share_designs
from .elements import SysmlElement
from .instances import Feature


class PartDesigns:
    """The design of each definition, or of each usage that has none. All roots share them."""

    def __init__(self) -> None:
        self._designs: dict[SysmlElement, DescribedType] = {}
        self._used: dict[DescribedType, None] = {}

    def of(self, part: Feature) -> DescribedType:
        """A part's design. A part of several definitions is a copy of the parts of each."""
        own = [each for each in part.lineage if each.owner and each.kind.startswith("Part")]
        definitions = [each for each in own if each.kind == "PartDefinition"]
        inherited = {general for each in definitions for general in each.lineage[1:]}
        nearest = definitions[:1] + [each for each in definitions[1:] if each not in inherited]
        design, *others = (self._of(each, part) for each in nearest or (own or part.usages)[-1:])
        for each in definitions:
            bases = (base for base in each.generals if base in definitions)
            self._of(each, part).bases = [self._of(base, part) for base in bases]
        for other in others:
            if (first := design.original) is not (second := other.original):
                second.copy_of = first
        self._used |= dict.fromkeys((design, *others) if part.parent else ())
        return design

    def share(self) -> None:
        """Join the designs of heirs and bases, once all parts are known."""
        share_designs(self._used, _adds_nothing)

    def _of(self, original: SysmlElement, part: Feature) -> DescribedType:
        if original not in self._designs:
            self._designs[original] = DescribedType(
                f"{original.qualified_name}#design",
                original.name or part.name,
                native=original,
                is_abstract="abstract" in original.flags,
            )
        return self._designs[original]


def _adds_nothing(design: DescribedType) -> bool:
    members = cast(SysmlElement, design.native).members
    return all(each.redefines for each in members if each.kind in ("PartUsage", "PortUsage"))
