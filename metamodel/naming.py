"""Make names unique, and tell when two differ only by a slip of the keyboard."""

import itertools
import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterator

_WORD = re.compile(r"[A-ZÀ-Þ][a-zß-ÿ]{2,}|[a-zß-ÿ]{3,}|[A-ZÀ-Þ]{3,}(?![a-zß-ÿ])")
"""A word of three or more letters, in which a typo is looked for.

Shorter runs of letters are labels, as in `WheelFL` and `WheelFR`, and differ on purpose.
"""
_SHORTEST_WITH_SLIP = 3
"""The shortest name that can count as misspelt.

Shorter ones, such as the failure classes O and V, are one letter apart on purpose.
"""


class UniqueNames:
    """Hands out names, with a number on each one that is taken: `a`, `a_2`, `a_3`."""

    def __init__(self, *taken: str, separator: str = "_") -> None:
        self._separator = separator
        self._copies = dict.fromkeys(taken, 1)

    def take(self, wanted: str) -> str:
        name, stem = wanted, wanted.removesuffix(self._separator)
        while name in self._copies:
            self._copies[wanted] += 1
            name = f"{stem}{self._separator}{self._copies[wanted]}"
        self._copies[name] = 1
        return name

    def take_all(self, wanted: list[str]) -> list[str]:
        """Names for siblings, such that no numbered one takes the name of a later sibling."""
        first = {name: index for index, name in reversed(list(enumerate(wanted)))}
        order = sorted(range(len(wanted)), key=lambda index: first[wanted[index]] != index)
        names = {index: self.take(wanted[index]) for index in order}
        return [names[index] for index in range(len(wanted))]


def differ_by_a_slip(first: str, second: str) -> bool:
    """Whether two names differ only in case, or by one letter dropped, changed or swapped."""
    shorter, longer = sorted((first.casefold(), second.casefold()), key=len)
    if shorter == longer:
        return first != second
    if len(longer) < _SHORTEST_WITH_SLIP:
        return False
    alike = next((at for at, letter in enumerate(shorter) if letter != longer[at]), len(shorter))
    rest, other = shorter[alike:], longer[alike:]
    if other[0].isdigit():  # Value1 and Value2 are numbered, not misspelt.
        return False
    is_dropped, is_changed = rest == other[1:], bool(rest) and rest[1:] == other[1:]
    is_swapped = rest[:2] == other[:2][::-1] and rest[2:] == other[2:]
    return is_dropped or is_changed or is_swapped


def letters_of(name: str) -> str:
    """The name without case and punctuation, but for that which tells `1.12` from `11.2`."""
    folded = unicodedata.normalize("NFKC", name).casefold()
    return re.sub(r"(?<!\d)[\s._/\\'\"-]|[\s._/\\'\"-](?!\d)", "", folded)


def near_pairs(names: list[str]) -> Iterator[tuple[str, str]]:
    """Yield the pairs of names that differ by a typo.

    Such names become equal once each has lost a letter, so few pairs are compared.
    """
    by_folded = {name.lower(): name for name in names}
    alike: dict[int, list[str]] = defaultdict(list)
    for folded, name in by_folded.items():
        letters = (at for word in _WORD.finditer(name) for at in range(*word.span()))
        for rest in dict.fromkeys([folded, *(folded[:at] + folded[at + 1 :] for at in letters)]):
            alike[hash(rest)].append(name)  # The texts themselves would take quadratic memory.
        for number in re.finditer(r"\d+", folded):
            if unnumbered := by_folded.get(folded[: number.start()] + folded[number.end() :]):
                yield unnumbered, name
    for group in alike.values():
        for first, later in itertools.combinations(group, 2):
            if differ_by_a_slip(first, later):
                yield later, first
