"""Names as the comments of a proof file hold them."""

from ...metamodel.diagnostics import printable


def one_line(text: str) -> str:
    """A line break in a name must not end its comment, or the rest would be read as a clause."""
    return " ".join(printable(text).split())
