"""Find the comments of a YAML text, which its parser passes over."""

import re
from collections.abc import Iterable, Iterator

from .vocabulary.origin import Span

_ANCHOR_OR_COMMENT = re.compile(r"[&*][^\s,\[\]{}]+|(#[^\r\n]*)")
_BEFORE_CONTENT = re.compile(r"(?:&[^\s,\[\]{}]+(?:\s|#[^\r\n]*)*+)?(?:[|>][^\r\n]*)?")
"""A scalar's anchor, and the header of a block scalar. Comments may follow both."""


def comment_spans(text: str, scalars: Iterable[Span]) -> Iterator[Span]:
    """Yield the span of each comment: a `#` starts one anywhere outside scalars and anchors."""
    position = 0
    for start, end in (*scalars, (len(text), len(text))) if "#" in text else ():
        lead = _BEFORE_CONTENT.match(text, start, end)
        for found in _ANCHOR_OR_COMMENT.finditer(text, position, lead.end() if lead else start):
            if found[1]:
                yield found.span()
        position = end
