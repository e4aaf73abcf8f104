"""Make names safe for the comments of a proof file."""

from ...metamodel.diagnostics import printable


def one_line(text: str) -> str:
    """A text as one printable line.

    A line break in a name would end its comment, and the rest would be read as a clause.
    """
    return " ".join(printable(text).split())
