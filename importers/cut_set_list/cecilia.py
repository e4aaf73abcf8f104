"""Read the `.seq` files in which Cecilia lists the cut sets or sequences of a hazard."""

import re
from collections import Counter
from collections.abc import Iterator

from ...documents.document import Document
from ...files.source import SourceFile
from ...metamodel.diagnostics import InputError, Location
from ...metamodel.expressions import Event
from .listing import Listing
from .settings import CutSetSettings
from .vocabulary.headings import MOST_SETS
from .vocabulary.names import QUOTED, unquoted

_START = rf"products\s*\(\s*\w+\s*\(\s*(?P<hazard>{QUOTED})\s*\)\s*\)\s*="
_MEMBER = re.compile(rf"(/?)({QUOTED})")
_STATEMENT = re.compile(
    rf"""(?P<blank>\s+) | (?P<comment>/\*.*?\*/) | (?P<start>{_START}) | (?P<end>end\b)
    | (?P<product>\{{\s*(?:/?(?:{QUOTED})\s*(?:,\s*|(?=\}})))*\}})""",
    re.VERBOSE | re.DOTALL | re.IGNORECASE,
)
_COUNT = re.compile(r"^[ \t]*(\d{1,9}|total)[ \t]+(\d{1,18})[ \t]*$", re.MULTILINE)
_EXAMPLE = "A list is products(MCS('NAME')) =, a line such as {'part.mode', 'other.mode'} for each product, and end."

_Statements = Iterator[tuple[re.Match[str], Location]]


def is_seq(source: SourceFile) -> bool:
    """Whether a file is meant as a Cecilia `.seq` list, even if it is not a valid one."""
    if source.archive_member or not source.text.strip():
        return False
    has_start = re.search(rf"(?:^|[\r\n])[ \t]*{_START}", source.text[:20_000], re.IGNORECASE)
    return bool(has_start) or source.path.suffix.lower() == ".seq"


def read_seq(sources: list[SourceFile], settings: CutSetSettings) -> Document:
    listing = Listing(sources)
    for source in sources:
        _read_file(source, listing)
    return listing.document(settings)


def _read_file(source: SourceFile, listing: Listing) -> None:
    statements, has_list = _statements(source), False
    stated: dict[str, int] = {}
    for statement, place in statements:
        if statement["comment"]:
            stated |= _stated_counts(statement[0].lower())
        elif statement["start"]:
            orders = _read_products(unquoted(statement["hazard"]), place, statements, listing)
            _refuse_other_counts(stated, orders, place)
            stated, has_list = {}, True
        else:
            raise InputError(f"{statement[0][:60]} stands outside a list", place, hint=_EXAMPLE)
    if stated or not has_list:
        raise InputError(
            "the file ends before its list of products", Location(str(source.path)), hint=_EXAMPLE
        )


def _read_products(
    name: str, start: Location, statements: _Statements, listing: Listing
) -> Counter[str]:
    """Read up to `end`, and count the products by their length."""
    hazard, orders = listing.hazard(name, start), Counter[str]()
    for statement, place in statements:
        if statement["end"]:
            return orders
        if statement["start"]:
            break
        if statement["product"]:
            members = _MEMBER.findall(statement[0])
            hazard.add(_failures(members, place, listing))
            orders.update([str(len(members)), "total"])
            if orders["total"] > MOST_SETS:
                raise InputError(f"the list has more than the limit of {MOST_SETS:,} sets", place)
    raise InputError(
        f"the list of '{name}' has no 'end', so it may be cut off", start, hint="Export it again."
    )


def _failures(members: list[tuple[str, str]], place: Location, listing: Listing) -> Iterator[Event]:
    for slash, quoted in members:
        name = unquoted(quoted).strip()
        if slash or name.startswith("/"):
            listing.note_success(name.removeprefix("/"), place)
        else:
            yield listing.event(name, place)


def _statements(source: SourceFile) -> _Statements:
    text, position, line = re.sub(r"\r\n?", "\n", source.text), 0, 1
    while position < len(text):
        place = Location(str(source.path), line)
        if (statement := _STATEMENT.match(text, position)) is None:
            rest = text[position : position + 60].partition("\n")[0]
            raise InputError(
                f"this is not part of a list of products: {rest}", place, hint=_EXAMPLE
            )
        if not statement["blank"]:
            yield statement, place
        position, line = statement.end(), line + statement[0].count("\n")


def _stated_counts(comment: str) -> dict[str, int]:
    """The numbers of products by order, and their total, in the comment that has them."""
    rows = _COUNT.findall(comment) if re.search(r"\borders\s*\(", comment) else []
    return {order: int(count) for order, count in rows}


def _refuse_other_counts(stated: dict[str, int], listed: Counter[str], place: Location) -> None:
    for order, count in stated.items():
        if listed[order] != count:
            which = "in all" if order == "total" else f"of order {order}"
            raise InputError(
                f"the list has {listed[order]:,} products {which}, where its comment counts {count:,}",
                place,
                hint="Export it again. If it was edited on purpose, correct or delete the comment.",
            )
