"""Names and numbers as a report writes them."""

import re
from decimal import Decimal

from ...metamodel.diagnostics import printable


def number(value: float | None) -> str:
    if value is None:
        return "unknown"
    if abs(value) >= 10**15:
        return f"{Decimal(value):.3e}"
    return f"{value:,}" if isinstance(value, int) else f"{value:,.10g}"


def probability(value: float | None) -> str:
    if value is None:
        return "unknown"
    return f"{value:.2e}" if 0 < value < 1 else f"{value:g}"


def clipped(text: str, most: int) -> str:
    """A text cut to at most `most` characters, with an ending that gives its full length."""
    if len(text) <= most:
        return text
    ending = f"… (cut short from {len(text):,} characters)"
    return text[: most - len(ending)] + ending


def css_text(text: str) -> str:
    """A text escaped for use between quotes in a style sheet."""
    return re.sub(r"[^\w ]", lambda match: f"\\{ord(match[0]):06x} ", printable(text))
