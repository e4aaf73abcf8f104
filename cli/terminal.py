"""What a person sees: text and tables on standard output, diagnostics on standard error.

Names come from the user's files, so nothing here is read as markup or passed on as a control code.
Standard output is folded to the width of the terminal. Standard error is folded only on a terminal,
so that a log has each message on one line.
"""

import contextlib
import json
import os
import re
import shutil
import sys
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any, TextIO

from ..analysis.resources.limits import Progress
from ..metamodel.diagnostics import OutputError, printable
from . import layout

_WIDTH_IN_A_PIPE = 100
_MOST_STYLED_ROWS = 1000
_LEVEL = re.compile(r"(QM|[A-D])(\([A-D]\))?")
_LEVEL_STYLES = {"QM": "dim", "A": "green", "B": "cyan", "C": "yellow", "D": "bold red"}


@contextlib.contextmanager
def writing_to(stream: TextIO) -> Iterator[None]:
    """Guard writes to a stream: drop the rest on a broken pipe, and raise OutputError otherwise."""
    try:
        yield
        stream.flush()
    except OSError as error:
        # Keep later writes, and Python's own flush at exit, from failing once more.
        with Path(os.devnull).open("wb") as nowhere:
            os.dup2(nowhere.fileno(), stream.fileno())
        if not isinstance(error, BrokenPipeError):
            raise OutputError(f"the output cannot be written: {error.strerror}") from error


def say(text: str = "", style: str = "") -> None:
    _write(sys.stdout, text, style)


def say_unfolded(text: str) -> None:
    """Print text that is for copying, such as a command, however long its lines are."""
    print(printable(text))


def say_json(result: dict[str, Any]) -> None:
    with writing_to(sys.stdout):
        print(json.dumps(result, indent=2, allow_nan=False))


def note(text: str) -> None:
    """Print something that is no part of the result."""
    with writing_to(sys.stderr):
        _write(sys.stderr, text, "")


def complain(label: str, message: object, *, is_grave: bool = True) -> None:
    """Print a warning or an error."""
    with writing_to(sys.stderr):
        _write(sys.stderr, f"{label}: {message}", "bold red" if is_grave else "yellow")


def table(
    headers: Sequence[str], rows: Sequence[Sequence[object]], *, right: Collection[str] = ()
) -> None:
    """Print a table, and a blank line after it. `right` names the columns of numbers."""
    cells = [list(map(_on_one_line, row)) for row in (headers, *rows)]
    numbers = {at for at, header in enumerate(headers) if header in right}
    lines = layout.table_lines(cells, numbers, _width())
    if sys.stdout.isatty() and len(rows) <= _MOST_STYLED_ROWS:
        _print_with_coloured_levels(lines, headers)
    else:
        for line in lines:
            print("".join(text for _, text in line).rstrip())
    print()


def facts(*pairs: tuple[str, object]) -> None:
    """Print labelled values, one to a line."""
    width = max(len(label) for label, _ in pairs) + 1
    for label, value in pairs:
        _write(sys.stdout, f"{label + ':':{width}} {value}", "", indent=" " * (width + 1))


@contextlib.contextmanager
def progress_line() -> Iterator[Callable[[Progress], None] | None]:
    """A line on standard error that shows what long work is doing, if that is a terminal."""
    if not sys.stderr.isatty():
        yield None
        return
    from rich import progress
    from rich.console import Console

    columns = (
        progress.SpinnerColumn("line"),
        progress.TimeElapsedColumn(),
        progress.TextColumn("{task.description}", markup=False),
    )
    with progress.Progress(
        *columns, console=Console(stderr=True), transient=True, redirect_stdout=False
    ) as line:
        task = line.add_task("working", total=None)
        yield lambda report: line.update(task, description=printable(_describe(report)))


def _on_one_line(cell: object) -> str:
    return printable(" ".join(str(cell).splitlines()).replace("\t", " "))


def _describe(report: Progress) -> str:
    if report.best is None:
        return report.stage
    if report.bound is None or not report.best:
        return f"{report.stage}: best {report.best:,.10g}"
    gap = (report.best - report.bound) / report.best
    return f"{report.stage}: best {report.best:,.10g}, bound {report.bound:,.10g}, gap {gap:.1%} (Ctrl-C takes the best)"


def _width() -> int:
    """The width of the terminal, unless the variable COLUMNS gives another."""
    return shutil.get_terminal_size((_WIDTH_IN_A_PIPE, 0)).columns


def _print_with_coloured_levels(lines: Iterable[layout.Line], headers: Sequence[str]) -> None:
    from rich.console import Console
    from rich.text import Text

    console = Console()
    for line in lines:
        styled = Text()
        for at, text in line:
            styled.append(text, _level_style(text.strip()) if "ASIL" in headers[at] else "")
        styled.rstrip()
        console.print(styled, soft_wrap=True)


def _level_style(cell: str) -> str:
    match = _LEVEL.fullmatch(cell)
    return _LEVEL_STYLES[match[1]] if match else ""


def _write(stream: TextIO, text: str, style: str, indent: str | None = None) -> None:
    text = printable(text)
    if stream is sys.stdout or stream.isatty():
        width = _width()
        text = "\n".join(
            line for each in text.split("\n") for line in layout.folded(each, width, indent)
        )
    if style and stream.isatty():
        from rich.console import Console
        from rich.text import Text

        Console(file=stream).print(Text(text, style), soft_wrap=True)
    else:
        print(text, file=stream)
