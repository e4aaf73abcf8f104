"""Make names unique, and tell when two differ only by a slip of the keyboard."""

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
