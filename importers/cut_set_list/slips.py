"""Find names that may be misspellings of each other.

A list declares no events, so a typo makes a new one. That takes over a share of the real event's level,
and may even stand in the same cut set.
"""

import re
from collections.abc import Callable, Container, Mapping

from ...metamodel.codes import Code
from ...metamodel.diagnostics import Location
from ...metamodel.naming import letters_of, near_pairs
from ...metamodel.notices import NoticeLog
from .vocabulary.names import path_of_event


def note_slips(kind: str, places: Mapping[str, Location], log: NoticeLog) -> None:
    """Warn of names that differ only in case, in punctuation, or by a typo.

    `places` has the first location of each name, in the order of the list.
    """
    spellings: dict[str, str] = {}
    for name, place in places.items():
        if (first := spellings.setdefault(letters_of(name), name)) != name:
            lead = f"{kind} are kept apart whose names differ only in case or punctuation"
            log.add(Code.NAME_SPELT_TWICE, lead, name, place, f"is it '{first}'?")
    for name, other in near_pairs(list(spellings.values())):
        lead = f"{kind} are kept apart whose names differ only by a likely typo"
        log.add(Code.SIMILAR_NAMES, lead, name, places[name], f"is it '{other}'?")


def note_misplaced_separators(
    places: Mapping[str, Location], components: Container[str], log: NoticeLog
) -> None:
    """Note the events that may be several run together, or the first half of one."""
    for name, place in places.items():
        if name in components:
            lead = "an event has the name of a component, as if its failure mode had been cut off"
            log.add(Code.SIMILAR_NAMES, lead, name, place)
        parts = re.split(r"[\s&+|·∧,;*(){}<>]+", name)
        paths = [each for each in parts if re.search(r"\w\.[^\W\d]", each)]
        if len(paths) > 1 or (len(parts) > 1 and any(map(places.__contains__, parts))):
            lead = "a name is read as one event, though it looks like several with no separator"
            log.add(Code.SIMILAR_NAMES, lead, name, place)


def note_odd_partners(
    places: Mapping[str, Location], partners: Container[str], log: NoticeLog
) -> None:
    """Warn of members that could be prose and lack a form that half of the list's names have.

    Only `partners` are checked: the events that share a cut set with another.
    """
    usual = {
        words: has for words, has in _FORMS.items() if 2 * sum(map(has, places)) >= len(places)
    }
    for name, place in places.items():
        lacks = [words for words, has in usual.items() if not has(name)]
        if lacks and name in partners and _could_be_prose(name):
            lead = "a member of a set is unlike the list's other names, so it may be a remark or a piece of a name"
            log.add(Code.MEMBERS_ASSUMED, lead, name, place, lacks[0])


def _could_be_prose(name: str) -> bool:
    """Whether a name could be prose. Tags such as `a`, `E12`, `Valve_L` and `HOSE-BURST` could not."""
    is_tag = re.fullmatch(r".|\S*[\d_]\S*|[A-Z]+(?:-[A-Z]+)+", name)
    return not (is_tag or _has_component(name))


def _has_component(name: str) -> bool:
    return bool(path_of_event(name)[0])


_FORMS: dict[str, Callable[[str], bool]] = {
    "it names no component": _has_component,
    "it has blanks": lambda name: " " not in name,
    "it starts in lower case": lambda name: not name[0].islower(),
}
"""Tests for the forms that set names apart from prose, keyed by the remark for a name that fails."""
