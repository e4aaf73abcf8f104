"""`asilkit diff`."""

from pathlib import Path
from typing import Annotated, Any

import typer

from ..allocation import diff as diffing
from ..documents.document import Document
from ..exporters.changes import changes_json
from ..exporters.changes import markdown as as_markdown
from ..importers.loading import load_document
from ..importers.revisions import load_revision
from ..metamodel.diagnostics import InputError
from . import options, terminal
from .changes_view import show_changes
from .run import Run, command


@command
def diff(
    run: Run,
    models: Annotated[
        list[Path],
        typer.Argument(
            metavar="OLD NEW | MODEL...", help="Two models. With --against, the files of one model."
        ),
    ],
    against: Annotated[
        str | None,
        typer.Option(
            metavar="REVISION", help="Compare with the model as it was in this git revision."
        ),
    ] = None,
    markdown: Annotated[
        bool, typer.Option("--markdown", help="Print the changes as a comment for a pull request.")
    ] = False,
    fail_on_worse: Annotated[
        bool, typer.Option("--fail-on-worse", help="Exit with 1 if anything is worse.")
    ] = False,
    time_limit: options.TimeLimit = None,
) -> None:
    """Show what a change does to the safety concept, starting with what is worse.

    Each model has its own settings. A model that holds no ASILs is allocated for the comparison.
    """
    if markdown and run.as_json:
        raise InputError("--markdown and --json exclude each other")
    if against is None and len(models) != 2:
        raise InputError("name two models, or one with --against REVISION")
    if against is None and run.as_variants:
        raise InputError(
            "--as-variants takes all the models as one product line, so it needs --against"
        )
    new = run.load(models[1:] if against is None else models, other_tools_levels=True)
    loading: dict[str, Any] = run.loading | {"other_tools_levels": True}
    old: Document | None
    if against is None:
        old, title = (
            load_document(models[:1], **loading),
            f"{models[1].name} against {models[0].name}",
        )
    else:
        old, title = (
            load_revision(models, against, **loading),
            f"{models[0].name} against {against}",
        )
    remark = "" if old else f"{models[0].name} is not in {against}, so all of it is new"
    with run.limits(time_limit) as limits:
        difference = diffing.diff(old, new, limits=limits)
    run.note(difference.notices)

    def show() -> None:
        if markdown:
            terminal.say_unfolded(as_markdown(difference, remark or title))
        else:
            terminal.facts(("Compared", remark or title), ("Found", difference.verdict))
            terminal.say()
            show_changes(difference)

    run.finish(
        lambda: {"changes": changes_json(difference.changes), "is_new": old is None},
        show,
        ok=not (fail_on_worse and difference.worse),
        is_bare=markdown,
    )
