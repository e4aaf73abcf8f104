"""The `[[accept]]` entries: notices that an engineer has reviewed, each with a reason."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Annotated

from ...metamodel.codes import Code, Stage
from ...metamodel.diagnostics import InputError, suggestion
from ...metamodel.notices import Notice, NoticeLog, Subject
from ...metamodel.patterns import as_tuple, fits
from .section import ReadBy, Section, settings_table


def _reason(text: object) -> str:
    if not isinstance(text, str) or not text.strip():
        raise InputError("it must say why the notice can be accepted")
    return text.strip()


@settings_table
class Acceptance(Section):
    """Accepts the notices of one code, for the names that the patterns match."""

    code: str
    match: str | tuple[str, ...] = "*"
    reason: Annotated[str, ReadBy(_reason)]

    def covers(self, code: Code, subject: Subject) -> bool:
        """Whether this entry accepts a notice of this code about this subject.

        It matches by a pattern for the name, or by the whole text, which holds only while the
        detail does.
        """
        return code == self.code and any(
            fits(each, subject.name) or each == str(subject) for each in self.patterns
        )

    @property
    def patterns(self) -> tuple[str, ...]:
        """The patterns of `match` that count.

        Single points are accepted one by one, so a pattern for them must hold part of a name.
        """
        patterns = as_tuple(self.match)
        if self.code == Code.SINGLE_POINT:
            return tuple(each for each in patterns if each.strip("*?."))
        return patterns


def reviewed(
    notices: Iterable[Notice], entries: Sequence[Acceptance], stage: Stage | None = None
) -> list[Notice]:
    """The notices, each once, with the engineer's reason on those that an entry accepts.

    A run that has got as far as `stage` also remarks on the entries that it knows to match nothing.
    """
    log = NoticeLog(notices)
    if stage is not None:
        note_unused(entries, log.notices(), stage, log)
    return list(dict.fromkeys(part for each in log.notices() for part in _by_reason(each, entries)))


def note_unused(
    entries: Iterable[Acceptance], raised: list[Notice], stage: Stage, log: NoticeLog
) -> None:
    """Remark on the entries that match none of the notices of a run that got as far as `stage`."""
    for entry in entries:
        if _is_unused(entry, raised, stage):
            _note_unused(entry, log)


def _by_reason(notice: Notice, entries: Sequence[Acceptance]) -> Iterator[Notice]:
    """Split a notice by the reasons that accept its subjects. It stays open for those with none."""
    own = [each for each in entries if each.code == notice.code]
    if not own or notice.accepted is not None:
        yield notice
        return
    subjects: dict[str | None, list[Subject]] = defaultdict(list)
    for subject in subjects_of(notice):
        reasons = (each.reason for each in own if each.covers(notice.code, subject))
        subjects[next(reasons, None)].append(subject)
    for reason, part in subjects.items():
        yield replace(notice.limited_to(part) if notice.subjects else notice, accepted=reason)


def subjects_of(notice: Notice) -> tuple[Subject, ...]:
    """The subjects that a notice is matched by: the names that it lists, or else its message."""
    return notice.subjects or (Subject(notice.message),)


def _is_unused(entry: Acceptance, notices: list[Notice], stage: Stage) -> bool:
    code = next((each for each in Code if each == entry.code), None)
    if code is not None and code.stage > stage:
        return False
    return not any(
        entry.covers(notice.code, subject)
        for notice in notices
        if notice.code is code
        for subject in subjects_of(notice)
    )


def _note_unused(entry: Acceptance, log: NoticeLog) -> None:
    message = f"the [[accept]] entry for '{entry.code}' matches no notice"
    if entry.code not in set(Code):
        message += f", since there is no such code. {suggestion(entry.code, Code)}"
    elif not entry.patterns:
        message += ", since its 'match' must name what it accepts"
    log.say(Code.UNUSED_ACCEPTANCE, message, entry.location)
