"""Find the line numbers of SysML v2 statements, from nothing but braces and semicolons.

The toolkit knows no positions. Lines serve messages only, so a near miss does no harm.
"""

import bisect
import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field

from ...files.source import SourceFile
from ...files.xml import MOST_NESTING
from ...metamodel.diagnostics import InputError, Location

_TOKEN = re.compile(
    r"""(?P<comment>/\*.*?(?:\*/|\Z))|(?P<note>//\*.*?(?:\*/|\Z)|//[^\n]*)|"(?:\\.|[^"\\])*"|'(?P<quoted>(?:\\.|[^'\\])*)'|\w+|\S""",
    re.DOTALL,
)


@dataclass
class TextStatement:
    """The text up to a semicolon or a body."""

    line: int
    words: set[str] = field(default_factory=set)
    body: list["TextStatement"] = field(default_factory=list)
    _next: int = 0

    def take(self, words: Iterable[str]) -> "TextStatement":
        """The next statement of its body that has all the words, or else an empty one on its line."""
        wanted = set(words)
        for index in range(self._next, len(self.body) if wanted else 0):
            if wanted <= self.body[index].words and "import" not in self.body[index].words:
                self._next = index + 1
                return self.body[index]
        return TextStatement(self.line)


class Outline:
    """The statements of one file."""

    def __init__(self, source: SourceFile) -> None:
        self.top = TextStatement(1)
        self._text = source.text
        self._cuts: list[tuple[int, int, int]] = []
        """After each statement: the offset, the number of open braces, and its first line."""
        around, current, line, offset = [self.top], None, 1, 0
        for token in _TOKEN.finditer(source.text):
            line, offset = line + source.text.count("\n", offset, token.start()), token.start()
            if token["note"]:
                continue
            if token["comment"]:
                current = None if current and current.words & {"doc", "comment"} else current
                continue
            if current is None:
                around[-1].body.append(current := TextStatement(line))
            current.words.add(token["quoted"] or token[0])
            if token[0] == "{":
                around.append(current)
            elif token[0] == "}" and len(around) > 1:
                around.pop()
            if len(around) > MOST_NESTING:
                message = f"the text nests deeper than the limit of {MOST_NESTING}"
                raise InputError(message, Location(str(source.path), line))
            if token[0] in ("{", "}", ";"):
                self._cuts.append((token.end(), len(around) - 1, current.line))
                current = None
        self._last_line = current.line if current else line

    def line_of_mistake(self, parses: Callable[[str], bool]) -> int:
        """The line of the first statement after which the text, with braces closed, no longer parses."""

        def is_broken(cut: tuple[int, int, int]) -> bool:
            return not parses(self._text[: cut[0]] + "}" * cut[1])

        index = bisect.bisect_left(self._cuts, True, key=is_broken)
        return self._cuts[index][2] if index < len(self._cuts) else self._last_line
