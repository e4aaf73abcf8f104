"""`asilkit init`."""

import shlex
import uuid
from pathlib import Path
from typing import Annotated, NoReturn

import typer

from ..files.atomic import FileChange, write_atomically, write_together
from ..files.pending import as_if_written
from ..importers.architecture.bare import BareArchitectureError
from ..importers.importer import hand_written_format
from ..importers.loading import load_document
from ..importers.recognition import main_file, named_files
from ..importers.settings import SETTINGS_FILE
from ..metamodel.codes import Code
from ..metamodel.diagnostics import InputError, Location, OutputError
from ..metamodel.instances import Architecture
from . import terminal
from .run import Run, command_without_model

_HEAD = """\
# Settings for asilkit. Keep this file beside the model, and under version control.

# Other tools know this model by it. Never change it, and give a copy of the project a new one.
identity = "IDENTITY"

# asil = "D"                  # the level of hazards that have none
# mission-time = "10000 h"    # if the model gives none

[allocation]
# cost = [0, 10, 20, 40, 50]  # of QM, A, B, C and D; this is the default

"""
_RULES = """\
# Failure modes can share out a level only if they are independent. These rules assume that those of
# one component, or on one piece of hardware, are not, and that copies of one type share its faults.
# Remove a rule only where you can show the independence.
interfering-by = ["same-component", "same-hardware"]
same-design-by = ["same-type"]
"""
_NO_RULES = """\
# Failure modes can share out a level only if they are independent. This model has no components by
# which asilkit could tell, so EVERY FAILURE MODE COUNTS AS INDEPENDENT until you list groups below.
# If it gains components, turn these rules on:
# interfering-by = ["same-component", "same-hardware"]
# same-design-by = ["same-type"]
"""
_GROUPS = """
# [[allocation.interfering]]  # one may disturb another: they get one level, and count once
# match = ["first*", "second*"]
# reason = "They share a processor"
"""
_COPIES = """
# [[allocation.same-design]]  # components that are copies of one design
# match = ["left", "right"]
"""
_ACCEPTANCE = """
# {}
# [[accept]]
# code = "{}"
# reason = ""
"""


@command_without_model
def init(
    run: Run,
    models: Annotated[
        list[Path] | None,
        typer.Argument(
            metavar="[MODEL]", help="Your model. Leave it out to get a small model to start from."
        ),
    ] = None,
    root: Annotated[
        str | None,
        typer.Option(
            metavar="NAME", help="Take this type of the architecture as the whole system."
        ),
    ] = None,
) -> None:
    """Write an asilkit.toml with cautious rules beside a model. No file is replaced.

    An architecture with no failure logic also gets an overlay, in which to state its hazards.
    """
    starter = hand_written_format().starter
    paths = named_files(models or [starter.name])
    settings = (main_file(paths) if models else paths[0]).with_name(SETTINGS_FILE)
    if root is not None and not models:
        raise InputError("--root is for an architecture, so name its file too")
    if models and (root is not None or _is_bare_architecture(paths)):
        _start_overlay(run, paths, root, settings)
    if _is_taken(settings):
        raise OutputError(
            "there are settings already, so nothing was written",
            Location(str(settings)),
            hint="To start afresh, move them out of the way.",
        )
    if not (models or _is_taken(paths[0])):
        write_atomically(paths[0], starter.read_bytes())
        run.wrote(paths[0], "model")
    text, caveats = _settings_for(Architecture(load_document(paths).model))
    write_atomically(settings, text.encode())
    run.wrote(settings, "settings")
    advice = shlex.join(["asilkit", "allocate", *map(str, paths)])
    run.finish(
        lambda: {"try": advice, "caveats": caveats},
        lambda: _show(caveats, f"To try it: {advice}", paths),
    )


def _show(caveats: list[str], next_step: str, paths: list[Path]) -> None:
    for each in caveats:
        terminal.say(each)
    approve = shlex.join(["asilkit", "approve", *map(str, paths)])
    terminal.say_unfolded(next_step)
    terminal.say_unfolded(f"After --write and a review: {approve}")


def _is_taken(path: Path) -> bool:
    return path.exists() or path.is_symlink()


def _is_bare_architecture(paths: list[Path]) -> bool:
    try:
        return isinstance(load_document(paths).why_no_hazards, BareArchitectureError)
    except InputError as error:
        return isinstance(error, BareArchitectureError)


def _start_overlay(run: Run, paths: list[Path], root: str | None, settings: Path) -> NoReturn:
    """Write a first overlay for an architecture, and settings if there are none.

    Existing settings stay, since one folder may have several architectures.
    """
    hand_written = hand_written_format()
    assert hand_written.first_overlay
    if _is_taken(overlay := hand_written.overlay_of(paths[0])):
        raise OutputError(
            "there is an overlay already, so nothing was written",
            Location(str(overlay)),
            hint="To start afresh, move it out of the way.",
        )
    text, caveats = hand_written.first_overlay(paths, root)
    files = {"overlay": FileChange(overlay, text.encode(), None)}
    if not _is_taken(settings):
        with as_if_written({overlay: files["overlay"].data}):
            text, unseen = _settings_for(
                Architecture(load_document([overlay]).model), is_overlay=True
            )
        caveats += unseen
        files["settings"] = FileChange(settings, text.encode(), None)
    write_together(list(files.values()))
    for kind, each in files.items():
        run.wrote(each.path, kind)
    advice = shlex.join(["asilkit", "allocate", str(overlay)])
    next_step = f"Give each hazard a cause, and then: {advice}"
    run.finish(
        lambda: {"try": advice, "caveats": caveats},
        lambda: _show(caveats, next_step, [overlay]),
    )


def _settings_for(architecture: Architecture, *, is_overlay: bool = False) -> tuple[str, list[str]]:
    """The text of the first settings, and caveats on what its rules cannot see in this model.

    A rule that finds nothing yet stays on, so that it acts once the model has what it looks for.
    An architecture that has no hardware shows all there is, and a host that is shared later is a gap.
    """
    components = list(architecture.instances)
    head = _HEAD.replace("IDENTITY", str(uuid.uuid4()))
    if len(components) == 1:
        caveat = f"The model has no components, so each failure mode counts as independent until you list groups in {SETTINGS_FILE}."
        return head + _NO_RULES + _GROUPS, [caveat]
    gaps, rules, caveats = {}, _RULES, []
    has_hosts = any(each.allocated_to for each in components)
    if is_overlay and not has_hosts:
        rules = _RULES.replace(
            ', "same-hardware"]', ']  # add "same-hardware" once parts run on hardware'
        )
        caveats.append(
            "The architecture puts nothing on hardware, so no two parts count as sharing any."
        )
    elif not has_hosts:
        gaps[Code.RULE_WITHOUT_HARDWARE] = (
            "The model puts nothing on hardware, so runs warn that shared hardware cannot be seen."
        )
    if not any(each.design for each in components):
        gaps[Code.RULE_WITHOUT_TYPES] = (
            "The model has no types, so runs warn that copies of one design cannot be seen."
        )
    advice = "\n# Add that to the model, or list the groups above and then accept the warning, with your reason:"
    acceptances = [_ACCEPTANCE.format(words + advice, code) for code, words in gaps.items()]
    return "".join([head, rules, _GROUPS, _COPIES, *acceptances]), [*caveats, *gaps.values()]
