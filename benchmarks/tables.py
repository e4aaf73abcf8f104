"""Print figures as Markdown, a row as soon as it is measured."""

import os
import platform
import re
from importlib import metadata
from pathlib import Path


def header(*titles: str) -> None:
    """Start a table whose first column is text and whose others are figures."""
    row(*titles)
    row("---", *["--:"] * (len(titles) - 1))


def row(*cells: object) -> None:
    print(f"| {' | '.join(map(str, cells))} |", flush=True)


def in_short(figures: dict[str, str]) -> None:
    """The figures that sum up a suite, by what each is."""
    print()
    header("In short", "")
    for title, figure in figures.items():
        row(title, figure)


def megabytes(peak: int | None) -> str:
    return "not measured" if peak is None else f"{peak:,}"


def machine() -> str:
    cpu_info = Path("/proc/cpuinfo")
    named = re.search(r"model name\s*: (.*)", cpu_info.read_text() if cpu_info.exists() else "")
    processor = named[1] if named else platform.processor() or platform.machine()
    versions = (f"{name} {metadata.version(name)}" for name in ("asilkit", "oxidd", "highspy"))
    return f"{processor}, {os.cpu_count()} cores, {platform.system()}, Python {platform.python_version()}, {', '.join(versions)}."
