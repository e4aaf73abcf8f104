"""Build the variants of a product line, each as its differences from the whole model."""

import contextlib

from ...metamodel.diagnostics import InputError, suggestion
from ...metamodel.paths import ModelPaths
from ...metamodel.safety import Component, Hazard, HazardLevel, Implementation, SafetyModel, Variant
from .components import alternative_of
from .concept import WholePath
from .mistakes import Mistakes
from .modules import all_named
from .vocabulary.keys import HAZARD_IN_VARIANT, VARIANT
from .vocabulary.shapes import Fields, Placed


class VariantReader:
    """Looks up the components, alternatives and hazards that variants name."""

    def __init__(self, model: SafetyModel, whole: WholePath, mistakes: Mistakes) -> None:
        self._system, self._whole, self._mistakes = model.system, whole, mistakes
        self._components = ModelPaths(model).components
        self._hazards = {each.name: each for each in model.hazards}

    def variant(self, name: str, fields: Fields) -> Variant:
        absent: dict[Component | Hazard, None] = {}
        for text, location in fields.get("without", ()):
            with self._mistakes.at(location):
                absent[self._component_or_hazard(text)] = None
        variant = Variant(
            name=name,
            absent_components=[each for each in absent if isinstance(each, Component)],
            absent_hazards=[each for each in absent if isinstance(each, Hazard)],
            implementations=self._chosen(fields.get("choose", {})),
            **fields.features(VARIANT),
        )
        for key, each in fields.get("hazards", {}).items():
            named = [Placed(key, each.location)]
            for hazard in all_named(named, self._hazards, "hazard", self._mistakes):
                if hazard in absent:
                    message = f"'{name}' is without the hazard '{key}', and gives it a level too"
                    self._mistakes.add(message, each.location)
                elif each.is_whole:
                    level = HazardLevel(hazard=hazard, **each.features(HAZARD_IN_VARIANT))
                    variant.hazard_levels.append(level)
        return variant

    def _component_or_hazard(self, text: str) -> Component | Hazard:
        if text in self._hazards:
            namesakes = []
            with contextlib.suppress(InputError):  # A hazard's name need not be a valid path.
                namesakes = self._components.matches(self._whole(text, 0))
            if namesakes:
                message = f"'{text}' is both a component and a hazard"
                raise InputError(message, hint="Rename the hazard.")
            return self._hazards[text]
        if not self._components.matches(path := self._whole(text, 0)):
            hint = suggestion(text, filter(None, [*self._components.by_plain_path, *self._hazards]))
            raise InputError(f"there is no component or hazard '{text}'", hint=hint)
        if (component := self._components.find(path)) is self._system:
            raise InputError("a variant cannot be without the whole system")
        return component

    def _chosen(self, written: dict[str, Placed]) -> list[Implementation]:
        chosen: dict[Component, Implementation] = {}
        for text, (name, location) in written.items():
            with self._mistakes.at(location):
                if (component := self._components.find(self._whole(text, 0))) in chosen:
                    raise InputError(f"'{text}' is under 'choose' twice")
                chosen[component] = alternative_of(component, name)
        return list(chosen.values())
