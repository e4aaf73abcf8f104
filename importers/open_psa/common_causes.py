"""Open-PSA common cause groups."""

from ...files.xml import XmlElement, children, tag, text
from ...metamodel.diagnostics import InputError, suggestion
from ...metamodel.safety import CommonCauseGroup, CommonCauseModel, FailureMode
from ...reliability.common_causes import check_group, first_level
from .failure_data import FailureData
from .vocabulary.definitions import Definition, only_element
from .vocabulary.distributions import COMMON_CAUSE_MODELS

_MODELS = {name.lower(): model for model, name in COMMON_CAUSE_MODELS.items()}


def read_group(
    definition: Definition, name: str, members: list[FailureMode], data: FailureData
) -> CommonCauseGroup:
    """Read a common cause group, and give its distribution to each member as failure data."""
    parts = definition.parts("members", "distribution", "factors", "factor", repeated="factor")
    model = _model(definition)
    group = CommonCauseGroup(
        name=name,
        description=text(definition.element, "label"),
        source=definition.location,
        model=model,
        members=members,
        factors=_factors(definition, first_level(model, len(members)), data),
    )
    if twice := next((each for each in members if members.count(each) > 1), None):
        raise InputError(f"{definition} has the member '{twice.name}' twice", definition.location)
    check_group(group, len(members))
    for member in members if "distribution" in parts else ():
        if member.unavailability is not None:
            raise InputError(
                f"'{member.name}' has failure data of its own, and that of {definition}",
                member.location,
                hint="Remove one of them.",
            )
        expression = only_element(parts["distribution"], definition.file)
        member.unavailability = data.of(expression, definition, member.name)
    return group


def _model(group: Definition) -> CommonCauseModel:
    name = group.element.get("model", "").strip()
    if name.lower() not in _MODELS:
        raise InputError(
            f"{group} has the model '{name}', which is unknown",
            group.location,
            hint=suggestion(name, COMMON_CAUSE_MODELS.values()),
        )
    return _MODELS[name.lower()]


def _factors(group: Definition, first: int, data: FailureData) -> list[float]:
    """A group's factors, ordered by level. A factor with no level has the one after the previous."""
    elements = [*children(group.element, "factor"), *children(group.element, "factors", "*")]
    by_level: dict[int, XmlElement] = {}
    level = first - 1
    for element in elements:
        written = element.get("level", str(level + 1)).strip()
        level = int(written) if written.isdecimal() and len(written) < 10 else 0
        if tag(element) != "factor":
            raise InputError(f"<{tag(element)}> is no <factor>", group.file.at(element))
        if level in by_level or not first <= level < first + len(elements):
            raise InputError(
                f"a factor of {group} has the level '{written}', but their levels must count up from {first}",
                group.file.at(element),
            )
        by_level[level] = only_element(element, group.file)
    return [data.factor(by_level[level], group) for level in sorted(by_level)]
