"""The `WarningList` of a results file: the doubts about the model that its trees were made from."""

from collections.abc import Iterable, Iterator

from ...files.xml_tags import Tag
from ...metamodel.diagnostics import printable
from ...metamodel.notices import Notice


def warning_list(notices: Iterable[Notice]) -> Tag | None:
    """A warning for each name in a notice, so that `[[accept]]` can match it as it does in the model."""
    warnings = [
        Tag("Warning", printable(message), {key: printable(own[key]) for key in own if own[key]})
        for notice in notices
        for message, own in _parts(notice)
    ]
    return Tag("WarningList", warnings) if warnings else None


def _parts(notice: Notice) -> Iterator[tuple[str, dict[str, str]]]:
    if not notice.subjects:
        yield notice.message, {"code": notice.code}
    for each in notice.subjects:
        message = f"{notice.lead}: {each}" if notice.lead else notice.message
        yield message, {"code": notice.code, "name": each.name, "detail": each.detail}
