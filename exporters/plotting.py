"""Turn a matplotlib figure into a file that is the same on every run."""

import io
import warnings
from collections.abc import Callable
from pathlib import Path
from typing import Any

import matplotlib
from matplotlib.figure import Figure

from ..metamodel.diagnostics import InputError, Location

_NO_DATES: dict[str, dict[str, str | None]] = {
    "svg": {"Date": None},
    "pdf": {"CreationDate": None},
    "png": {},
}


def image_format(path: Path) -> str:
    extension = path.suffix.lower().removeprefix(".")
    if extension not in _NO_DATES:
        raise InputError("a plot must be an .svg, .png or .pdf file", Location(str(path)))
    return extension


def plot(draw: Callable[[Figure], None], extension: str) -> bytes:
    """The image that `draw` puts on a new figure. A `$` in a name stays text."""
    style: Any = {"svg.hashsalt": "asilkit", "svg.fonttype": "none", "text.parse_math": False}
    image = io.BytesIO()
    with matplotlib.rc_context(style), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing from font")
        figure = Figure(figsize=(8, 4.8), layout="constrained")
        draw(figure)
        figure.savefig(image, format=extension, dpi=150, metadata=_NO_DATES[extension])
    return image.getvalue()
