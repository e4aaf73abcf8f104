"""What every command shares: its common options, and how a run ends."""

import contextlib
import functools
import inspect
import math
import sys
import traceback
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, NoReturn

import typer

from ..analysis.resources.limits import Limits
from ..documents.document import Document
from ..files.atomic import FileChange, write_together
from ..importers.loading import load_document
from ..metamodel.codes import NoticeKind
from ..metamodel.diagnostics import (
    AsilkitError,
    InputError,
    LimitError,
    OutputError,
    SolverError,
    UnsafeWriteError,
    counted,
)
from ..metamodel.notices import Notice, gravest_first
from . import terminal

if TYPE_CHECKING:
    from ..exporters.saving import Output

FAILED, BAD_INPUT, LIMIT_REACHED, INTERNAL_ERROR, INTERRUPTED = 1, 2, 3, 4, 130
_HOW_TO_GO_ON = (
    "Mend each, or give your reason under [[accept]] in asilkit.toml. --json lists all their names."
)


@dataclass
class Run:
    """One run of a command. The fields that `__init__` takes are options of every command."""

    as_json: Annotated[bool, typer.Option("--json", help="Print the result as JSON.")] = False
    config: Annotated[
        Path | None,
        typer.Option(
            metavar="FILE", help="Read these settings, not the asilkit.toml beside the model."
        ),
    ] = None
    asil: Annotated[
        str | None,
        typer.Option(metavar="LEVEL", help="Give this ASIL to top events that have none."),
    ] = None
    encoding: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="Read tables in this encoding, such as shift_jis."),
    ] = None
    supply_faults: Annotated[
        bool,
        typer.Option(
            "--supply-faults", help="Give one fault to each error model type that has none."
        ),
    ] = False
    variant: Annotated[
        str | None, typer.Option(metavar="NAME", help="Take only this variant of a product line.")
    ] = None
    as_variants: Annotated[
        bool,
        typer.Option(
            "--as-variants", help="Take several models as the variants of one product line."
        ),
    ] = False
    max_order: Annotated[
        int | None,
        typer.Option(
            metavar="N",
            min=1,
            help="Leave out cut sets of more than N events. The result is then incomplete.",
        ),
    ] = None
    memory: Annotated[
        int, typer.Option(metavar="MB", min=16, help="Limit the memory of decision diagrams.")
    ] = Limits.memory_mb
    strict: Annotated[
        bool, typer.Option("--strict", help="Fail on any open notice, and write no model.")
    ] = False
    debug: Annotated[bool, typer.Option("--debug", help="Show the traceback of an error.")] = False
    _notices: dict[Notice, None] = field(default_factory=dict, init=False)
    _document: Document | None = field(default=None, init=False)
    _written: dict[str, str] = field(default_factory=dict, init=False)

    @property
    def warnings(self) -> list[Notice]:
        """The open notices so far."""
        return [each for each in self._notices if each.accepted is None]

    @property
    def loading(self) -> dict[str, Any]:
        """What the common options say on how to read a model."""
        overrides = {"supply_faults": True} if self.supply_faults else {}
        return {
            "config": self.config,
            "asil": self.asil,
            "encoding": self.encoding,
            "overrides": overrides,
            "variant": self.variant,
            "as_variants": self.as_variants,
        }

    def load(self, paths: Sequence[Path], **options: Any) -> Document:
        document = load_document(paths, **self.loading, **options)
        self._document = document
        self.note(document.notices)
        return document

    @contextlib.contextmanager
    def limits(self, seconds: float | None = None) -> Iterator[Limits]:
        """The limits for long work, which shows its progress until the block ends."""
        if seconds is not None and math.isnan(seconds):
            raise InputError("--time-limit takes a number of seconds")
        with terminal.progress_line() as show:
            yield Limits(
                seconds=seconds, memory_mb=self.memory, max_order=self.max_order, on_progress=show
            )

    def note(self, notices: Iterable[Notice]) -> None:
        self._notices |= dict.fromkeys(notices)

    def write(self, output: "Output") -> None:
        """Write a model, unless --strict is about to fail the run."""
        self.note(output.notices)
        if not (self.strict and self.warnings):
            output.write()
            for each in output.files:
                self.wrote(each.path, each.format)

    def write_files(self, by_kind: Mapping[str, Sequence[FileChange]]) -> None:
        """Write all of these files or none, and note them for the closing message."""
        write_together(each for changes in by_kind.values() for each in changes)
        for kind, changes in by_kind.items():
            self._written |= {str(each.path): kind for each in changes if each.data is not None}

    def wrote(self, path: Path, kind: str) -> None:
        self._written[str(path)] = kind

    def finish(
        self,
        as_json: Callable[[], dict[str, Any]],
        show: Callable[[], None],
        *,
        ok: bool = True,
        is_bare: bool = False,
        is_confidential: bool = False,
    ) -> NoReturn:
        """Print the result in the form that was asked for, and exit with the code that fits.

        A result that `is_bare` is for pasting elsewhere, so no line on the settings follows it. One
        that `is_confidential` may leave the house, so it comes without notices and settings.
        """
        if is_confidential:
            self._notices, self._document = {}, None
        if self.as_json and is_confidential:
            terminal.say_json(as_json() | {"written": list(self._written)})
        elif self.as_json:
            self._print_json(as_json() | {"written": list(self._written)})
        else:
            with terminal.writing_to(sys.stdout):
                show()
                if not is_bare:
                    self._show_settings()
                for path, kind in self._written.items():
                    terminal.say(f"Wrote {path} ({kind}).")
        self._print_warnings()
        if self.strict and self.warnings:
            terminal.complain(
                "error", f"--strict fails the run because of the warnings above\n  {_HOW_TO_GO_ON}"
            )
            ok = False
        raise typer.Exit(0 if ok else FAILED)

    def fail(self, message: object, code: int) -> NoReturn:
        if self.debug:
            traceback.print_exc()
        with contextlib.suppress(OutputError):
            self._print_warnings()
            terminal.complain("error", message)
        if self.as_json:
            with contextlib.suppress(OutputError):
                self._print_json({"error": str(message)})
        raise typer.Exit(code)

    def _show_settings(self) -> None:
        if self.variant is not None:
            terminal.say(f"Only the variant {self.variant} was examined.")
        if self._document:
            accepted = len(self._notices) - len(self.warnings)
            more = f" (they accept {counted(accepted, 'notice')})" if accepted else ""
            terminal.say(f"Settings: {self._document.settings_file or 'none'}{more}")

    def _print_json(self, result: dict[str, Any]) -> None:
        file = self._document.settings_file if self._document else None
        common = {
            "warnings": list(map(str, self.warnings)),
            "notices": list(map(_notice_as_json, self._notices)),
            "settings": file and str(file),
            **({} if self.variant is None else {"variant": self.variant}),
        }
        terminal.say_json(result | common)

    def _print_warnings(self) -> None:
        for warning in gravest_first(self.warnings):
            is_blocking = warning.kind is NoticeKind.BLOCKING
            text = f"{warning} [{warning.kind}: {warning.code}]"
            terminal.complain("warning", text, is_grave=is_blocking)


def _notice_as_json(notice: Notice) -> dict[str, Any]:
    return {
        "code": notice.code,
        "kind": notice.kind,
        "message": notice.message,
        "file": notice.location and notice.location.file,
        "line": notice.location and notice.location.line,
        "accepted": notice.accepted,
        "subjects": [each.name for each in notice.subjects],
    }


def command(function: Callable[..., None]) -> Callable[..., None]:
    """Give a command the common options, as a Run in its first parameter, and turn errors into exits."""
    return _with_options(function, inspect.signature(Run).parameters)


def command_without_model(function: Callable[..., None]) -> Callable[..., None]:
    common = inspect.signature(Run).parameters
    return _with_options(function, {name: common[name] for name in ("as_json", "debug")})


def _with_options(
    function: Callable[..., None], common: Mapping[str, inspect.Parameter]
) -> Callable[..., None]:
    @functools.wraps(function)
    def with_run(**arguments: Any) -> None:
        run = Run(**{name: arguments.pop(name) for name in common})
        try:
            function(run, **arguments)
        except (typer.Exit, typer.BadParameter):
            raise
        except UnsafeWriteError as error:
            run.fail(error, FAILED)
        except LimitError as error:
            run.fail(error, LIMIT_REACHED)
        except SolverError as error:
            run.fail(error, INTERNAL_ERROR)
        except (AsilkitError, OSError) as error:
            run.fail(error, BAD_INPUT)
        except MemoryError:
            run.fail("the machine ran out of memory", LIMIT_REACHED)
        except KeyboardInterrupt:
            run.fail("interrupted before there was a result", INTERRUPTED)
        except Exception as error:
            run.fail(
                f"this is a fault in asilkit: {error!r}\n  Run again with --debug, and report the traceback.",
                INTERNAL_ERROR,
            )

    own = list(inspect.signature(function).parameters.values())[1:]
    parameters = [
        each.replace(kind=inspect.Parameter.KEYWORD_ONLY) for each in (*own, *common.values())
    ]
    with_run.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    with_run.__annotations__ = {each.name: each.annotation for each in parameters}
    return with_run
