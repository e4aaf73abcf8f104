"""The failure logic of a hazard or deviation, in whichever elements the dialect keeps it."""

from ...files.xml import XmlElement, XmlFile, children, elements_in, tag, text
from ...metamodel.codes import Code
from ...metamodel.diagnostics import InputError, Location, located
from ...metamodel.expression_syntax import format_expression
from ...metamodel.expressions import Expression, any_of
from ...metamodel.notices import NoticeLog
from ...metamodel.safety import Component, Implementation
from .operands import Names


class LogicReader:
    def __init__(self, file: XmlFile, names: Names, log: NoticeLog) -> None:
        self._file, self._names, self._log = file, names, log

    def read(
        self,
        owner: XmlElement,
        component: Component,
        implementation: Implementation,
        perspective: str = "",
    ) -> tuple[Expression | None, Location]:
        """The logic that an element holds, if any, and where it stands.

        The name of the `perspective`, if that is the only one, may stand in paths or not.
        """
        parsed = {}
        for each in _logic_elements(owner):
            try:
                parsed[each] = self._names.logic(text(each), component, implementation, perspective)
            except InputError:
                with located(self._file.at(each), f"logic of '{text(owner, 'Name')}'"):
                    raise
        location = self._file.at(next(iter(parsed), owner))
        if len(parsed) < 2:
            return next(iter(parsed.values()), None), location
        return self._combined(owner, parsed), location

    def _combined(self, owner: XmlElement, parsed: dict[XmlElement, Expression]) -> Expression:
        """The OR of the causes. Some dialects keep a copy beside them, which should agree."""
        causes: dict[str, Expression] = {}
        copies: dict[str, Expression] = {}
        for each, logic in parsed.items():
            (causes if tag(each) == "FailureLogic" else copies)[format_expression(logic)] = logic
        if causes and copies.keys() - {*causes, format_expression(any_of(causes.values()))}:
            self._log.add(
                Code.WIDER_READING,
                "the logic differs from its <Causes>, so either is taken as a cause",
                text(owner, "Name"),
                self._file.at(owner),
            )
            causes |= copies
        return any_of((causes or copies).values())


def _logic_elements(owner: XmlElement) -> list[XmlElement]:
    found: dict[str, list[XmlElement]] = {"Causes": [], "FailureExpression": [], "Logic": []}
    for each in elements_in(owner):
        if (name := tag(each)) in found:
            found[name] += children(each, "Cause", "FailureLogic") if name == "Causes" else [each]
    return [each for elements in found.values() for each in elements if text(each)]
