"""Tell what asilkit wrote into its package from what somebody has put there since.

The package's comment ends in a seal: a short checksum of each statement that was written. Whatever the
package says that is neither in its seal nor in the package that replaces it would be lost.
"""

import base64
import hashlib
import re
from collections.abc import Iterable, Iterator, Mapping

from ...files.xml import XmlElement, commented_elements
from ...files.xml_tags import Tag
from ...importers.east_adl.vocabulary.concepts import Concept
from ...importers.east_adl.vocabulary.own_package import (
    HEADING,
    LEVEL_SUFFIX,
    is_only_notes,
    level_notes,
    without_levels,
)
from ...metamodel.asil import parse_asil
from ...metamodel.codes import Code
from ...metamodel.diagnostics import Location, OutputError, abridged
from ...metamodel.safety import FailureMode
from .own_package import Replacement
from .statements import IDENTIFIER, XmlStatement, statements_read, statements_written

_LEAD = f"{HEADING} Seal:"
_MARK_LENGTH, _MARKS_PER_WORD = 4, 16
_SEALED = re.compile(rf"{re.escape(_LEAD)}(?: [\w-]+)+ End of seal\.")
_RECORD = re.compile(r"solver: ?\S*; proven optimal: \w+(; [a-z ]+:[\w.,+ -]*)*")
_OF_VERSIONS = re.compile(r"(?i)GENERIC-?CONSTRAINT|.*VALUE")
_FIGURE = re.compile(r"(.*_)?(scheme|version|cost|reliability)(_\d+)?", re.DOTALL)


def seal(written: list[Tag]) -> None:
    """Add the seal to the comment of asilkit's package, if that is among these elements."""
    marks = sorted(_marks(statements_written(written)))
    words = (
        "".join(marks[at : at + _MARKS_PER_WORD]) for at in range(0, len(marks), _MARKS_PER_WORD)
    )
    pending = list(written)
    for each in pending:
        if each.text == HEADING:
            each.text = f"{_LEAD} {' '.join(words)} End of seal."
            return
        pending += each.children


def guard_edits(
    package: Concept, old: list[XmlElement], new: list[Tag], replacement: Replacement
) -> None:
    """Raise if replacing the `old` elements by the `new`, unsealed ones would delete an edit."""
    assert package.file is not None
    file, contents = package.file, set(package.with_contents())
    said = {_unsealed(each): element for each, element in statements_read(old).items()}
    sealed, kept = _seal_of(package), statements_written(new)
    has_own_ids = _mark_of_ids(said) in sealed
    refused = [
        (str(each), each.location) for each in replacement.source.misplaced if each in contents
    ]
    refused += _texts_above_their_levels(package, replacement.failure_modes)
    features, names = {each[:2] for each in kept}, _names_in_notes(package)
    for each, element in said.items():
        is_id = each.feature == IDENTIFIER
        if each in kept or (has_own_ids if is_id else _mark(each) in sealed):
            continue
        if is_id or (not sealed and each[:2] in features and _is_like_an_answer(each, names)):
            lead = (
                "asilkit's package is replaced, including content that may have been edited by hand"
            )
            replacement.log.add(Code.DATA_LOST, lead, _in_words(each), file.at(element))
        else:
            refused.append((_in_words(each), file.at(element)))
    commented = commented_elements(file)
    inner = (each for element in old for each in element.iter())
    refused += (("an XML comment", file.at(each)) for each in inner if each in commented)
    if refused:
        things = abridged(list(dict.fromkeys(words for words, _ in refused)))
        raise OutputError(
            f"asilkit's package holds elements of yours that replacing it would delete: {things}",
            refused[0][1],
            hint="Move them to another package, or take them out. If they are not yours, delete the package.",
        )


def _marks(statements: set[XmlStatement]) -> set[str]:
    """The checksums of the statements. All ids share one, since they are many and nobody reads them."""
    return {
        _mark_of_ids(statements),
        *(_mark(each) for each in statements if each.feature != IDENTIFIER),
    }


def _mark_of_ids(statements: Iterable[XmlStatement]) -> str:
    return _mark(sorted(each.value for each in statements if each.feature == IDENTIFIER))


def _mark(texts: Iterable[str]) -> str:
    digest = hashlib.sha256("\n".join(texts).encode(errors="replace")).digest()
    return base64.urlsafe_b64encode(digest)[:_MARK_LENGTH].decode()


def _seal_of(package: Concept) -> set[str]:
    found = _SEALED.search(" ".join(package.comment.split()))
    marks = "".join(found[0].removeprefix(_LEAD).split()[:-3]) if found else ""
    return {marks[at : at + _MARK_LENGTH] for at in range(0, len(marks), _MARK_LENGTH)}


def _unsealed(statement: XmlStatement) -> XmlStatement:
    return statement._replace(value=_SEALED.sub(HEADING, statement.value))


def _in_words(statement: XmlStatement) -> str:
    return f"the {statement.feature.rpartition('}')[2].lower()} '{statement.value[:200]}'"


def _texts_above_their_levels(
    package: Concept, modes: Mapping[str, FailureMode]
) -> Iterator[tuple[str, Location | None]]:
    """The constraints whose text gives a level above both their value and the new level.

    Such a text is the engineer's demand, until the new level is as high.
    """
    for each in package.with_contents():
        value = parse_asil(each.values.get("asilValue", "QM"))
        for name, (level, _) in level_notes(each):
            if name in modes and level > max(modes[name].asil or 0, value):
                yield f"the text in '{each}'", each.location


def _names_in_notes(package: Concept) -> set[str]:
    """The letters of each name and text that a release with no seal wrote for its stored levels."""
    notes = [each for each in package.with_contents() if any(level_notes(each))]
    names = {name for each in notes for name, _ in level_notes(each)}
    texts = (without_levels(each.values["text"]) for each in notes if is_only_notes(each))
    return set(map(_letters, (*names, *(name + LEVEL_SUFFIX for name in names), *texts)))


def _is_like_an_answer(statement: XmlStatement, names: set[str]) -> bool:
    """Whether release 1.0 or 1.1, whose packages have no seal, might have written a statement."""
    return _letters(statement.value) in names or any(
        pattern.fullmatch(text)
        for pattern, text in (
            (_RECORD, statement.value),
            (_FIGURE, statement.value),
            (_OF_VERSIONS, statement.kind),
        )
    )


def _letters(text: str) -> str:
    return re.sub(r"[\W_]", "", text)
