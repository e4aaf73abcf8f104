"""Arguments and options that several commands take."""

from pathlib import Path
from typing import Annotated, Literal

import typer

from ..exporters.saving import destination
from ..metamodel.diagnostics import InputError
from ..metamodel.document import Document
from ..metamodel.settings.allocation import Granularity

Models = Annotated[
    list[Path],
    typer.Argument(metavar="MODEL...", help="The model, and any other files that it spans."),
]
Cost = Annotated[
    str | None,
    typer.Option(
        metavar="NAME|QM,A,B,C,D",
        help="linear, logarithmic, experimental-1 (the default), experimental-2, or five costs.",
    ),
]
Per = Annotated[Granularity | None, typer.Option(help="What gets one level and one cost.")]
Fix = Annotated[
    list[str] | None,
    typer.Option(metavar="NAME=ASIL", help="Fix a level. The name may hold * and ?. Repeatable."),
]
Why = Annotated[
    list[str] | None,
    typer.Option(
        metavar="NAME", help="Say what keeps these failure modes from being lower; '*' for all."
    ),
]
Claims = Annotated[
    bool, typer.Option("--claims", help="List the independence claims that the levels rest on.")
]
Seed = Annotated[
    int, typer.Option(metavar="N", min=0, help="For solvers that draw random numbers.")
]
TimeLimit = Annotated[
    float | None,
    typer.Option(metavar="S", min=0, help="Stop after this many seconds, with the best so far."),
]
LevelsFrom = Annotated[
    Path | None,
    typer.Option(metavar="FILE", help="Take the stored ASILs from this results file or model."),
]
Write = Annotated[
    bool, typer.Option("--write", help="Write the answer back into the model's own file.")
]
OutputFile = Annotated[
    Path | None, typer.Option("--output", "-o", metavar="FILE", help="Write to this file.")
]
To = Annotated[
    str | None,
    typer.Option(
        metavar="FORMAT",
        help="xmi, eaxml, papyrus, hiphops, hiphops-results or open-psa. By default, what the extension says.",
    ),
]


def assignments(texts: list[str] | None, option: str, form: str) -> dict[str, str]:
    """The pairs of a repeatable `--option NAME=VALUE`."""
    pairs: dict[str, str] = {}
    for text in texts or ():
        name, _, value = (part.strip() for part in text.rpartition("="))
        if not name or not value:
            raise InputError(f"{option} takes {form}, not '{text}'")
        if pairs.setdefault(name, value) != value:
            raise InputError(f"{option} gives '{name}' both {pairs[name]} and {value}")
    return pairs


def number_or_all(text: str, option: str) -> int | Literal["all"]:
    if text.strip().lower() == "all":
        return "all"
    if not text.strip().isdecimal() or len(text) > 18:
        raise InputError(f"{option} takes a number or 'all', not '{text}'")
    return int(text)


def wanted_output(
    document: Document, write: bool, output: Path | None, to: str | None, xml_means: str
) -> tuple[Path, str] | None:
    """The file and format to write, if any. Call it first, so that a mistake costs no solve."""
    if write and output:
        raise InputError("--write and -o exclude each other")
    if to and not (write or output):
        raise InputError("--to needs -o FILE")
    return destination(document, output, to, xml_means) if write or output else None
