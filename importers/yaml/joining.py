"""Join the keys of a model's files into one model, in which no file can overrule another."""

from ...metamodel.codes import Code
from ...metamodel.diagnostics import Location
from ...metamodel.notices import NoticeLog
from .includes import Fragment
from .mistakes import Mistakes
from .validation import read_value
from .vocabulary.keys import BEHAVIOUR, COMPONENT
from .vocabulary.origin import YamlNode
from .vocabulary.scalars import VERSION
from .vocabulary.shapes import ByName, Fields, FixedKeys, ListOf

_OF_EACH_FILE = ("asilkit", "include")


def joined(
    own: Fields, fragments: list[Fragment], shape: FixedKeys, mistakes: Mistakes, log: NoticeLog
) -> Fields:
    """The keys of the included files, followed by those of the outermost one."""
    whole = Fields(own.location)
    for each in (*(_read(each, shape, mistakes, log) for each in fragments), own):
        for key in _OF_EACH_FILE:
            each.pop(key, None)
        _add(whole, each, shape, mistakes)
    system = whole.get("system", {})
    for key in BEHAVIOUR:  # The outermost component has these keys in two places.
        if isinstance(whole.get(key), Fields) and key in system:
            for name, place in system[key].places.items():
                other = whole[key].places.get(name, place)
                if is_in_two_files(other, place):
                    note_second_definition(name, other, place, mistakes)
    return whole


def is_in_two_files(first: Location, second: Location) -> bool:
    """Whether two places are in different files. Python data, which has no lines, counts as one."""
    return first.file != second.file and bool(first.line or second.line)


def note_second_definition(
    name: str, first: Location, second: Location, mistakes: Mistakes
) -> None:
    mistakes.add(
        f"'{name}' is defined in two files: here, and at {first}", second, "Keep one of them."
    )


def _read(fragment: Fragment, shape: FixedKeys, mistakes: Mistakes, log: NoticeLog) -> Fields:
    """An included file's keys without its stored answers, which were found for another model."""
    root, name = fragment.root, fragment.source.path.name
    assert isinstance(root.value, dict)
    entries = {"asilkit": YamlNode(str(VERSION), root.location)} | root.value
    if (levels := entries.pop("allocation", None)) and levels.value:
        lead = "levels count only in the outermost file, and are ignored in an included one"
        log.add(Code.STORED_ANSWER_IGNORED, lead, name, levels.location)
    if (selection := entries.pop("selection", None)) and selection.value:
        mistakes.add(
            "an included file cannot hold a `selection`, and without it another design would be analysed",
            selection.location,
            "Move the block to the outermost file, or name each alternative with `current`.",
        )
    fields: Fields = read_value(YamlNode(entries, root.location), shape, name, mistakes)
    return fields


def _add(whole: Fields, part: Fields, shape: FixedKeys | ByName, mistakes: Mistakes) -> None:
    """Add one file's keys. Sections join by name and lists add up, but each entry has one file."""
    whole.unread |= part.unread
    for key, value in part.items():
        inner = shape.keys[key].shape if isinstance(shape, FixedKeys) else None
        if key not in whole:
            whole.put(key, value, part.places[key])
        elif isinstance(inner, ListOf):
            whole[key] += value
        elif isinstance(inner, ByName) or inner is COMPONENT:
            _add(whole[key], value, inner, mistakes)
        else:
            note_second_definition(key, whole.places[key], part.places[key], mistakes)
