"""Notices: whatever a run ignored, assumed, cut short or did not prove."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace

from .codes import Code, NoticeKind
from .diagnostics import Location, abridged, counted


@dataclass(frozen=True, slots=True)
class Subject:
    """One of the things that a notice is about. An engineer can accept each by its name."""

    name: str
    location: Location | None = None
    detail: str = ""

    def __str__(self) -> str:
        return f"{self.name} ({self.detail})" if self.detail else self.name


@dataclass(frozen=True, slots=True)
class Notice:
    """A warning, with a code that says what it is about and how grave it is."""

    message: str
    location: Location | None = None
    code: Code = Code.UNCLASSIFIED
    accepted: str | None = None
    """The engineer's reason for accepting it. With none, it is open."""
    subjects: tuple[Subject, ...] = field(default=(), repr=False)
    """All the things that it is about, of which the message names only the first few."""
    lead: str = field(default="", repr=False)
    """The message without its subjects."""

    def __post_init__(self) -> None:
        object.__setattr__(self, "code", Code(self.code))  # type: ignore[call-arg]

    @classmethod
    def about(
        cls,
        code: Code,
        lead: str,
        subjects: Iterable[Subject | str],
        location: Location | None = None,
    ) -> "Notice":
        """A notice that lists its subjects. Its place is `location`, or else the first one's."""
        listed = tuple(Subject(each) if isinstance(each, str) else each for each in subjects)
        message = f"{lead}: {abridged([str(each) for each in listed])}"
        return cls(message, location or listed[0].location, code, None, listed, lead)

    @property
    def kind(self) -> NoticeKind:
        return self.code.kind

    def limited_to(self, subjects: list[Subject]) -> "Notice":
        """The same notice about some of its subjects."""
        if len(subjects) == len(self.subjects):
            return self
        part = Notice.about(self.code, self.lead, subjects, subjects[0].location or self.location)
        return replace(part, accepted=self.accepted)

    def __str__(self) -> str:
        return f"{self.location}: {self.message}" if self.location else self.message


class NoticeLog:
    """Collects the notices of a run. It is the one way to raise a notice, and is passed to all who may."""

    def __init__(self, earlier: Iterable[Notice] = ()) -> None:
        self._entries: dict[Notice | tuple[Code, str], dict[str, Subject]] = {}
        self.repeat(earlier)

    def add(
        self, code: Code, lead: str, name: str, location: Location | None = None, detail: str = ""
    ) -> None:
        """Name one subject. Those with the same code and lead are gathered into one notice."""
        subject = Subject(name, location, detail)
        self._entries.setdefault((code, lead), {}).setdefault(str(subject), subject)

    def add_all(
        self,
        code: Code,
        lead: str,
        subjects: Iterable[Subject | str],
        location: Location | None = None,
        *,
        accepted: str | None = None,
    ) -> None:
        """Raise one notice about these subjects, if there are any."""
        if listed := list(subjects):
            self.repeat([replace(Notice.about(code, lead, listed, location), accepted=accepted)])

    def say(
        self, code: Code, message: str, location: Location | None = None, *, subject: str = ""
    ) -> None:
        """Raise a notice whose message is whole. An engineer can accept it by its `subject`."""
        subjects = (Subject(subject, location),) if subject else ()
        self.repeat([Notice(message, location, code, subjects=subjects)])

    def repeat(self, notices: Iterable[Notice]) -> None:
        """Pass on the notices of a finished result."""
        for each in notices:
            self._entries.setdefault(each, {})

    def notices(self) -> list[Notice]:
        """The notices, each once, in the order in which they were first raised."""
        return [
            entry if isinstance(entry, Notice) else Notice.about(*entry, subjects.values())
            for entry, subjects in self._entries.items()
        ]


class WithNotices:
    """A result that says what was ignored, assumed, cut short or not proven on the way to it."""

    notices: list[Notice]
    """All its notices, open and accepted."""

    @property
    def warnings(self) -> list[Notice]:
        """The notices that are open."""
        return [each for each in self.notices if each.accepted is None]

    @property
    def accepted(self) -> list[Notice]:
        """The notices that the engineer has accepted, each with a reason."""
        return [each for each in self.notices if each.accepted is not None]

    @property
    def blocking(self) -> list[Notice]:
        """The open notices that keep a check from passing."""
        return open_of_kind(self.notices, NoticeKind.BLOCKING)

    @property
    def gaps(self) -> list[Notice]:
        """The open notices that might hide a cause."""
        return open_of_kind(self.notices, NoticeKind.GAP)

    @property
    def doubts(self) -> str:
        """Words for a verdict, such as "1 blocking notice and 2 gaps"; empty if none is open."""
        counts = {"blocking notice": len(self.blocking), "gap": len(self.gaps)}
        return " and ".join(counted(count, noun) for noun, count in counts.items() if count)

    def with_doubts(self, verdict: str) -> str:
        """A favourable verdict, which never stands alone beside an open blocking notice or gap."""
        return f"{verdict}, but with {self.doubts} open" if self.doubts else verdict


def open_of_kind(notices: Iterable[Notice], kind: NoticeKind) -> list[Notice]:
    return [each for each in notices if each.kind is kind and each.accepted is None]


def gravest_first(notices: Iterable[Notice]) -> list[Notice]:
    return sorted(notices, key=lambda each: list(NoticeKind).index(each.kind))
