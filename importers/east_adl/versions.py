"""Chosen versions, as the generic constraints in asilkit's own package hold them.

Each constraint has one value. Its text says, as JSON, which figure of which module and version that
is, and adds what EAST-ADL has no place for.
"""

import json
from collections.abc import Mapping
from typing import Any

from ...documents.choices import complete_choice
from ...files.xml import parse_number
from ...metamodel.codes import Code
from ...metamodel.diagnostics import InputError, located
from ...metamodel.instances import Architecture
from ...metamodel.literals import parse_literal
from ...metamodel.safety import (
    Choice,
    ChosenVersion,
    FailureMode,
    Formula,
    Module,
    SafetyModel,
    Scheme,
    SchemeKind,
    Voting,
)
from ...reliability.versions import PARAMETERS, complement, copy_of
from .vocabulary.concepts import Concept, ConceptLog
from .vocabulary.origin import Anchor

_LITERALS: dict[str, type[Voting | Formula]] = {"voting": Voting, "formula": Formula}


def read_versions(
    package: Concept, model: SafetyModel, anchors: Mapping[FailureMode, Anchor], log: ConceptLog
) -> None:
    """Add the stored choices of versions to the model. The values decide, as in any tool."""
    constraints = [each for each in package.with_contents() if each.kind == "GenericConstraint"]
    if not constraints:
        return
    reader = _ChoiceReader(model, anchors, log)
    for constraint in constraints:
        with located(constraint.location, f"generic constraint '{constraint}'"):
            try:
                reader.read(constraint, json.loads(constraint.values["text"]))
            except (ValueError, KeyError, TypeError, RecursionError):
                raise _damaged(constraint) from None
    for module in model.modules:
        versions = module.choice.versions if module.choice else []
        if not versions or any(None in (each.cost, each.reliability) for each in versions):
            raise _damaged(package)
        assert module.choice is not None
        complete_choice(model, module, module.choice)


def _damaged(concept: Concept) -> InputError:
    return InputError(
        "the record of the chosen versions is incomplete or has been rewritten",
        concept.location,
        hint="Restore it, or delete asilkit's package and select again.",
    )


class _ChoiceReader:
    def __init__(
        self, model: SafetyModel, anchors: Mapping[FailureMode, Anchor], log: ConceptLog
    ) -> None:
        self._model, self._anchors, self._log = model, anchors, log
        self._architecture = Architecture(model)
        self._choices: dict[str, Choice] = {}
        self._versions: dict[tuple[str, str], ChosenVersion] = {}

    def read(self, constraint: Concept, note: dict[str, Any]) -> None:
        module, figure, value = str(note["module"]), note["figure"], constraint.values["value"]
        if figure == "scheme":
            self._add_module(module, constraint, note)
            return
        key = module, str(note["version"])
        if figure == "version":
            self._versions[key] = ChosenVersion(
                name=key[1],
                source=constraint.location,
                tests=int(note["tests"]) if "tests" in note else None,
                error=_number(note, "error"),
            )
            self._choices[module].versions.append(self._versions[key])
        elif figure == "cost":
            self._versions[key].cost = parse_number(value, "the cost", None)
        elif figure == "reliability":
            right = self._versions[key].reliability = parse_number(value, "the reliability", None)
            wrong = _number(note, "failure probability")
            # The note has the digits that a reliability near 1 cannot, unless that was changed.
            if wrong is None or abs(wrong + right - 1) > 1e-15:
                wrong = complement(right)
            self._versions[key].failure_probability = wrong
        else:
            raise ValueError(figure)

    def _add_module(self, name: str, constraint: Concept, note: dict[str, Any]) -> None:
        scheme = Scheme(kind=parse_literal(SchemeKind, constraint.values["value"]))
        for feature in PARAMETERS[scheme.kind]:
            key, literals = feature.replace("_", "-"), _LITERALS.get(feature)
            setattr(
                scheme,
                feature,
                parse_literal(literals, note[key]) if literals else _number(note, key),
            )
        choice = self._choices[name] = Choice(scheme=copy_of(scheme), source=constraint.location)
        module = Module(name=name, source=constraint.location, scheme=scheme, choice=choice)
        self._model.modules.append(module)
        instances = self._architecture.instances.values()
        named = (each.component for each in instances if each.name == note.get("component"))
        module.component = next(named, None)
        if "failure mode" in note:
            module.failure_mode = self._replaced(constraint, note["failure mode"])
        if module.failure_mode:
            module.component = self._architecture.owners[module.failure_mode].component

    def _replaced(self, constraint: Concept, name: str) -> FailureMode | None:
        """The failure mode that the versions replace: by the constraint's targets, or else by name.

        The targets, a fault and the parts that lead to its instance, survive renaming.
        """
        targets = set(constraint.targets("target"))
        modes = [
            mode
            for mode, anchor in self._anchors.items()
            if {anchor.anomaly.target, *anchor.anomaly.context} == targets
        ]
        mode = modes[0] if len(modes) == 1 else self._architecture.failure_modes.get(name)
        if mode is None:
            self._log.about(
                Code.STORED_ANSWER_IGNORED,
                "chosen versions replace nothing, since their failure mode is gone",
                constraint,
                name,
            )
        return mode


def _number(note: dict[str, Any], key: str) -> float | None:
    return parse_number(str(note[key]), f"'{key}'", None) if key in note else None
