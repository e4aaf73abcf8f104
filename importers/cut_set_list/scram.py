"""Read the cut sets in the XML report that SCRAM writes."""

import itertools
import math
from collections.abc import Iterator

from ...documents.document import Document
from ...files.xml import XmlElement, XmlFile, children, parse_number, tag, text
from ...metamodel.codes import Code
from ...metamodel.diagnostics import InputError
from .listing import ListedHazard, Listing
from .settings import CutSetSettings
from .vocabulary.headings import MOST_SETS

_DEFAULT_ORDER_LIMIT = 20
_NAME_PARTS = ("initiating-event", "name", "alignment", "phase")
_SAID_BY_THE_SETS = ("The set is NULL/Empty.", "The set is UNITY/Base.")


def read_reports(files: list[XmlFile], settings: CutSetSettings) -> Document:
    listing = Listing([each.source for each in files])
    for file in files:
        _ReportReader(file, listing).read()
    return listing.document(settings)


class _ReportReader:
    def __init__(self, file: XmlFile, listing: Listing) -> None:
        self._file, self._listing, self._count = file, listing, 0

    def read(self) -> None:
        file = self._file
        results = list(children(file.root, "results", "sum-of-products"))
        if not results:
            raise InputError(
                "SCRAM's report has no cut sets",
                file.at(file.root),
                hint="Give the Open-PSA model that it was made from.",
            )
        for each in results:
            self._read_hazard(each)
        for warning in children(file.root, "information", "warning"):
            self._note_warning(text(warning), warning)
        quantities = children(file.root, "information", "calculated-quantity")
        has_joint_events = any("Common Cause" in each.get("name", "") for each in quantities)
        if self._stated("model-features", "ccf-groups") and not has_joint_events:
            message = "the model has common cause groups, and the report leaves them out; run SCRAM with --ccf true, or give the model"
            self._listing.log.say(Code.COMMON_CAUSE_UNRESOLVED, message, file.at(file.root))

    def _read_hazard(self, result: XmlElement) -> None:
        self._name(result)
        name = " ".join(filter(None, map(result.get, _NAME_PARTS)))
        hazard, products = (
            self._listing.hazard(name, self._file.at(result)),
            list(children(result, "*")),
        )
        self._refuse_other_count(result, "products", len(products))
        for product in products:
            self._read_product(product, hazard)
        if (warning := result.get("warning")) and warning not in _SAID_BY_THE_SETS:
            self._note_warning(warning, result)
        if reason := self._limit(max(map(len, products), default=0)):
            hazard.cut_short = reason

    def _read_product(self, product: XmlElement, hazard: ListedHazard) -> None:
        """Add a product's cut sets to a hazard.

        A joint event of a common cause group counts as each of its members alone, so that no level
        falls.
        """
        place = self._file.at(product)
        if tag(product) != "product":
            raise InputError(f"<{tag(product)}> is no <product>", place)
        if len(product):  # That of a certain hazard is empty, and has the order 1.
            self._refuse_other_count(product, "order", len(product))
        choices = list(self._failures(product))
        self._count += math.prod(map(len, choices))
        if self._count > MOST_SETS:
            raise InputError(f"the list has more than the limit of {MOST_SETS:,} sets", place)
        for names in itertools.product(*choices):
            hazard.add(self._listing.event(name, place) for name in names)

    def _failures(self, product: XmlElement) -> Iterator[list[str]]:
        for literal in children(product, "*"):
            place = self._file.at(literal)
            if tag(literal) == "not":
                for name in (
                    name for each in children(literal, "*") for name in self._events(each)
                ):
                    self._listing.note_success(name, place)
                continue
            if len(names := self._events(literal)) > 1:
                lead = "so that no level falls, a joint failure of a common cause group is read as that of each member alone"
                self._listing.log.add(Code.WIDER_READING, lead, literal.get("ccf-group", ""), place)
            yield names

    def _events(self, literal: XmlElement) -> list[str]:
        events = list(children(literal, "*")) if tag(literal) == "ccf-event" else [literal]
        if not events or any(tag(each) != "basic-event" for each in events):
            raise InputError(f"<{tag(literal)}> names no basic event", self._file.at(literal))
        return list(map(self._name, events))

    def _limit(self, longest: int) -> str:
        """Why the list may lack cut sets, or empty if nothing shows that.

        Every report states an order limit, so the default one counts only once a set reaches it.
        """
        limits = ("calculated-quantity", "calculation-method", "limits")
        if cut_off := self._stated(*limits, "cut-off"):
            return f"its cut-off is {cut_off:g}"
        order = self._stated(*limits, "product-order")
        events = self._stated("model-features", "basic-events") or math.inf
        if (
            order is not None
            and order < events
            and (order < _DEFAULT_ORDER_LIMIT or order <= longest)
        ):
            return f"its order is limited to {order:g}"
        return ""

    def _stated(self, *path: str) -> float | None:
        element = next(children(self._file.root, "information", *path), None)
        return (
            None
            if element is None
            else parse_number(text(element), f"<{path[-1]}>", self._file.at(element))
        )

    def _name(self, element: XmlElement) -> str:
        if name := element.get("name", "").strip():
            return name
        raise InputError(f"<{tag(element)}> has no name", self._file.at(element))

    def _refuse_other_count(self, element: XmlElement, key: str, found: int) -> None:
        if (stated := element.get(key, "").strip()) != str(found):
            raise InputError(
                f"<{tag(element)}> has {found:,} elements, where its '{key}' is '{stated}'",
                self._file.at(element),
                hint="Run SCRAM again.",
            )

    def _note_warning(self, warning: str, element: XmlElement) -> None:
        self._listing.log.add(
            Code.TOOL_WARNINGS, "SCRAM left warnings", warning[:200], self._file.at(element)
        )
