"""Fill in the templates. Every value is escaped, whatever the template's extension."""

from collections.abc import Callable

import jinja2
from markupsafe import Markup

from ...metamodel.diagnostics import abridged, counted
from ...metamodel.notices import gravest_first
from ...metamodel.safety import Asil
from ..lettering import width
from . import drawing, text
from .goals import time_text
from .palette import COLOURS
from .picture.contents import LINE
from .provenance import tool
from .quantities import is_hardware_alone
from .spreadsheet import FileLink


def render(template: str, wording: Callable[[str], str], **values: object) -> bytes:
    def worded(value: object) -> object:
        return value if isinstance(value, Markup) else wording(str(value))

    environment = jinja2.Environment(
        loader=jinja2.PackageLoader(__package__),
        autoescape=True,
        finalize=worded,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.filters |= {
        "abridged": abridged,
        "clipped": text.clipped,
        "counted": counted,
        "css_text": text.css_text,
        "ems": width,
        "gravest_first": gravest_first,
        "has_bit": lambda bits, at: bool(bits >> at & 1),
        "number": text.number,
        "styled": format,
        "time_text": time_text,
        "probability": text.probability,
    }
    environment.tests["hardware_alone"] = is_hardware_alone
    environment.tests["level"] = lambda value: isinstance(value, Asil)
    environment.tests["file_link"] = lambda value: isinstance(value, FileLink)
    environment.globals |= {
        "BOX_WIDTH": drawing.BOX_WIDTH,
        "LINE_HEIGHT": drawing.LINE_HEIGHT,
        "PART_LINE": LINE,
        "COLOURS": COLOURS,
        "tool": tool(),
    }
    return environment.get_template(template).render(values).encode()
