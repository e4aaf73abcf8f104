"""The overlay's choices among the variants of a model."""

from ...metamodel.diagnostics import InputError, suggestion
from ..architecture.reader import FormatOption
from .elements import SysmlElement
from .instances import Feature


class VariantChoices:
    """The variants chosen by a part's path or by a variation's name. A choice by path wins."""

    def __init__(self, options: dict[str, FormatOption]) -> None:
        self._options = options
        self._offered: dict[str, set[str]] = {}
        """The variants that each name could have been given."""

    def choose(self, feature: Feature, variation: SysmlElement) -> SysmlElement | None:
        variants = {each.name: each for each in variation.members if "variant" in each.flags}
        names = (feature.dotted, variation.qualified_name, variation.name)
        for name in names:
            self._offered.setdefault(name, set()).update(variants)
        wanted = (self._options[each].value for each in names if each in self._options)
        return next((variants[each] for each in wanted if each in variants), None)

    def refuse_unknown(self) -> None:
        for name, (variant, location) in self._options.items():
            if name not in self._offered:
                hint = suggestion(name, sorted(filter(None, self._offered)))
                raise InputError(
                    f"the architecture has no open variation '{name}'", location, hint=hint
                )
            if variant not in self._offered[name]:
                hint = suggestion(variant, sorted(self._offered[name]))
                raise InputError(
                    f"the variation '{name}' has no variant '{variant}'", location, hint=hint
                )
