"""The analysis of a product line, which is made of those of its variants."""

from typing import NoReturn

from ..documents.variants import needs_one_variant
from ..metamodel.notices import Notice
from ..metamodel.safety import Asil, SafetyModel
from .results import Analysis


class JointAnalysis(Analysis):
    """The hazards of all variants. An architecture and its trees belong to one of `variants`."""

    def __init__(self, variants: dict[str, Analysis], notices: list[Notice]) -> None:
        hazards = [hazard for each in variants.values() for hazard in each.hazards]
        vars(self).update(variants=variants, hazards=hazards, notices=notices)

    def __getattr__(self, name: str) -> NoReturn:
        if name not in Analysis.__dataclass_fields__:
            raise AttributeError(name)
        raise needs_one_variant("this needs the fault trees of one product", self.variants)

    @property
    def model(self) -> SafetyModel:
        return next(iter(self.variants.values())).model

    @property
    def assumed_logic(self) -> list[str]:
        return sorted({name for each in self.variants.values() for name in each.assumed_logic})

    @property
    def assumed_levels(self) -> dict[str, Asil]:
        return dict(pair for each in self.variants.values() for pair in each.assumed_levels.items())
