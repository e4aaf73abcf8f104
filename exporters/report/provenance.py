"""What a report was made from, in words that do not depend on where the command ran."""

import dataclasses
import os
from collections.abc import Iterator
from dataclasses import dataclass
from importlib import metadata
from pathlib import Path

from ...allocation.asil.check import CheckResult
from ...allocation.report import Report
from ...documents.document import Document
from ...documents.settings.report import ReportSettings
from ...documents.settings.section import Section
from ...metamodel.diagnostics import printable
from .text import number

LIMITS = "asilkit is not a qualified tool under ISO 26262-8. The results are only as good as the model's failure logic, and hold only if the claims of independence and of freedom from interference do. An engineer must review those, and the notices."


@dataclass(frozen=True)
class Input:
    name: str
    size: int
    sha256: str


class Wording:
    """Makes any text fit for a report: input files lose their folders, and control codes show."""

    def __init__(self, document: Document) -> None:
        paths = sorted((each.path for each in document.sources), key=lambda path: -len(str(path)))
        self._names = {str(path): _name(document, path) for path in paths if path.parent.parts}

    def __call__(self, text: str) -> str:
        for path, name in self._names.items():
            text = text.replace(path, name)
        return printable(text)


def tool() -> str:
    return f"asilkit {metadata.version('asilkit')}"


def inputs(document: Document) -> list[Input]:
    files = (
        Input(_name(document, each.path), len(each.data), each.sha256) for each in document.sources
    )
    return list(dict.fromkeys(files))


def facts(report: Report) -> list[tuple[str, str]]:
    """Labels and values that say which tool made the report, and how it was run."""
    document, result, limits = report.document, report.result, report.limits
    facts = [("Tool", tool()), ("Model format", document.format)]
    file = document.settings_file
    facts.append(("Settings", _name(document, file) if file else "none"))
    if isinstance(result, CheckResult):
        record = document.model.asil_allocation
        place = f" in {Path(record.location.file).name}" if record and record.location else ""
        solver = f", by the solver '{result.solver}'" if result.solver else ""
        if record and record.solver and not result.solver:
            solver = ", and changed since they were allocated"
        facts.append(("Levels", f"stored{place or ' in the model'}{solver}"))
    elif result is not None and report.has_levels:
        facts.append(("Levels", f"computed for this report, by the solver '{result.solver}'"))
    if result is not None:
        facts.append(("Cost table", str(result.cost_table)))
        facts.append(("One level per", "component" if result.per_component else "failure mode"))
    if document.model.mission_time is not None:
        facts.append(("Mission time", number(document.model.mission_time)))
    if limits.max_order is not None:
        facts.append(("Longest cut set", str(limits.max_order)))
    if limits.seconds is not None:
        facts.append(("Time limit", f"{number(limits.seconds)} s"))
    if report.strict:
        facts.append(("Strict", "any open notice fails"))
    return facts


def settings(document: Document) -> list[str]:
    """Each setting that affected the results, as text."""
    return list(_given(dataclasses.replace(document.settings, report=ReportSettings())))


def constraints(report: Report) -> list[str]:
    """The constraints as text, each once, though a rule such as `interfering` makes two."""
    stated = [] if report.result is None else report.result.problem.constraints
    return list(dict.fromkeys(map(str, stated)))


def _given(section: Section, prefix: str = "") -> Iterator[str]:
    """The settings that are not at their defaults, under their keys in `asilkit.toml`."""
    for each in dataclasses.fields(section):
        key, value = prefix + each.name.replace("_", "-"), getattr(section, each.name)
        if isinstance(value, Section):
            yield from _given(value, f"{key}.")
        elif not each.compare or each.name == "accept" or value in (each.default, (), {}):
            continue
        elif isinstance(value, tuple) and isinstance(value[0], Section):
            yield from (f"{key}: {_text(rule)}" for rule in value)
        else:
            yield f"{key} = {_text(value)}"


def _text(value: object) -> str:
    if isinstance(value, Section):
        return "; ".join(_given(value))
    if isinstance(value, dict):
        return ", ".join(f"{key}: {_text(each)}" for key, each in value.items())
    if isinstance(value, tuple):
        return ", ".join(map(_text, value))
    return str(value).lower() if isinstance(value, bool) else str(value)


def _name(document: Document, path: Path) -> str:
    """The path from the model's folder, or the name alone for a file outside that."""
    folder, file = (
        Path(os.path.normpath(each.absolute())) for each in (document.sources[0].path.parent, path)
    )
    return file.relative_to(folder).as_posix() if file.is_relative_to(folder) else file.name
