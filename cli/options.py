"""Arguments and options that several commands take."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

import typer

from ..documents.document import Document
from ..documents.plugins import plugin_names
from ..documents.settings.allocation import Granularity
from ..files.xml import parse_number
from ..metamodel.diagnostics import InputError

if TYPE_CHECKING:
    from ..exporters.exporter import Purpose

Models = Annotated[
    list[Path],
    typer.Argument(metavar="MODEL...", help="The model, and any other files that it spans."),
]
Cost = Annotated[
    str | None,
    typer.Option(
        metavar="NAME|QM,A,B,C,D",
        help="Use this cost table: linear, logarithmic, experimental-1 (the default), experimental-2, or the costs of the five levels.",
    ),
]
Per = Annotated[
    Granularity | None,
    typer.Option(help="Give one level and one cost to each failure mode, or to each component."),
]
Fix = Annotated[
    list[str] | None,
    typer.Option(
        metavar="NAME=ASIL",
        help="Fix the level of a failure mode or component. The name may contain * and ?. Repeatable.",
    ),
]
Why = Annotated[
    list[str] | None,
    typer.Option(
        metavar="NAME",
        help="Say why the level of these failure modes cannot be lower. '*' means all.",
    ),
]
Claims = Annotated[
    bool, typer.Option("--claims", help="List the independence claims that the levels rest on.")
]
Seed = Annotated[int, typer.Option(metavar="N", min=0, help="Seed the solver's random numbers.")]
Parameter = Annotated[
    list[str] | None,
    typer.Option(metavar="NAME=VALUE", help="Set a parameter of the solver. Repeatable."),
]
TimeLimit = Annotated[
    float | None,
    typer.Option(
        metavar="S", min=0, help="Stop after this many seconds, with the best result so far."
    ),
]
LevelsFrom = Annotated[
    Path | None,
    typer.Option(metavar="FILE", help="Take the stored ASILs from this results file or model."),
]
RequireOptimal = Annotated[
    bool, typer.Option("--require-optimal", help="Fail if a cheaper allocation exists.")
]
RequireEvidence = Annotated[
    bool, typer.Option("--require-evidence", help="Fail if an independence claim has no evidence.")
]
NoSinglePoint = Annotated[
    list[str] | None,
    typer.Option(
        metavar="LEVEL",
        help="Fail if one failure mode alone causes a hazard of this level; C+ is C and above. Repeatable.",
    ),
]
MaxProbability = Annotated[
    list[str] | None,
    typer.Option(
        metavar="[HAZARD=]P",
        help="Fail if a hazard's probability is above P, or is unknown. Repeatable.",
    ),
]
HardwareMetricsFlag = Annotated[
    bool,
    typer.Option(
        "--hardware-metrics",
        help="Fail if a goal's SPFM, LFM or PMHF misses its target, or is unknown.",
    ),
]
Write = Annotated[
    bool, typer.Option("--write", help="Write the result back into the model's own file.")
]
OutputFile = Annotated[
    Path | None,
    typer.Option("--output", "-o", metavar="FILE", help="Write the result to this file."),
]
To = Annotated[
    str | None,
    typer.Option(
        metavar="FORMAT",
        help=f"Write this format: {', '.join(plugin_names('exporter'))}. By default, the file's extension decides.",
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


def listed(texts: list[str] | None) -> list[str]:
    """The values of a repeatable option, each of which may be several with commas between them."""
    return [each.strip() for text in texts or () for each in text.split(",")]


def probabilities(texts: list[str] | None) -> dict[str, float]:
    """The bounds of `--max-probability`, by pattern. One with no name is for every hazard."""
    named = [text if "=" in text else f"*={text}" for text in texts or ()]
    pairs = assignments(named, "--max-probability", "P or HAZARD=P")
    return {name: parse_number(text, "--max-probability", None) for name, text in pairs.items()}


def number_or_all(text: str, option: str) -> int | Literal["all"]:
    if text.strip().lower() == "all":
        return "all"
    if not text.strip().isdecimal() or len(text) > 18:
        raise InputError(f"{option} takes a number or 'all', not '{text}'")
    return int(text)


def wanted_output(
    document: Document, write: bool, output: Path | None, to: str | None, purpose: "Purpose"
) -> tuple[Path, str] | None:
    """The file and format to write, if any. Call it first, so that a mistake costs no solve."""
    if write and output:
        raise InputError("--write and -o exclude each other")
    if not (write or output):
        if to:
            raise InputError("--to needs -o FILE")
        return None
    from ..exporters.destination import destination

    return destination(document, output, to, purpose)
