"""The baseline: an approved summary, in a file beside the model.

It is sorted TOML with a line for each fact or member, so that it reads well in a pull request and
merges line by line. It has no date and no checksum, on which any two approvals would conflict.
"""

import csv
import itertools
import json
import re
import tomllib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from ....documents.document import Document
from ....documents.settings.baseline import BaselineEntry
from ....files.atomic import real_path
from ....files.pending import is_file
from ....files.source import read_source
from ....metamodel.diagnostics import InputError, Location
from ....metamodel.notices import NoticeLog
from .kinds import KINDS, level_rank
from .summary import Names, Summary, Value, labelled

_VERSION = 1
_IN = "in"
"""The table that holds, for each variant, the facts that not all variants have."""
_SUFFIX = ".approved.toml"
_HEAD = "# The approved state of a safety concept. `asilkit approve` writes it, and `asilkit check` compares with it."
_REMEDY = (
    "Restore it from version control; after a merge, take either side. Then run 'asilkit approve'."
)
_NEEDS_QUOTES = re.compile(r'[,"\r\n]|^ |^$')


@dataclass(frozen=True)
class Baseline:
    """What was approved, and by whom."""

    summary: Summary
    """The facts of the model, or those that all its variants have."""
    by: str = ""
    of_variants: Mapping[str, Summary] = field(default_factory=dict)
    """The further facts of each variant."""

    @classmethod
    def of(cls, summaries: Mapping[str, Summary], by: str) -> "Baseline":
        """The baseline for the summary of each variant, or for the one of a model under the empty name."""
        common, further = Summary(), {name: Summary() for name in summaries if name}
        for kind in KINDS:
            first, *others = (each.facts[kind].items() for each in summaries.values())
            common.facts[kind] = dict(each for each in first if all(each in own for own in others))
            for name, own in further.items():
                own.facts[kind] = dict(
                    summaries[name].facts[kind].items() - common.facts[kind].items()
                )
        return cls(common, by, further)

    @property
    def summaries(self) -> dict[str, Summary]:
        """The inverse of `of`."""
        whole = {names[0]: Summary() for names in self.summary.facts["variant"]}
        for (name, summary), kind in itertools.product(whole.items(), KINDS):
            own = self.of_variants.get(name, Summary())
            summary.facts[kind] = self.summary.facts[kind] | own.facts[kind]
        return whole or {"": self.summary}

    def as_file(self) -> bytes:
        lines = [_HEAD]
        further = {
            f"{_IN}.{toml_text(name)}.": own for name, own in sorted(self.of_variants.items())
        }
        for (prefix, summary), kind in itertools.product(
            ({"": self.summary} | further).items(), KINDS
        ):
            if facts := summary.facts[kind]:
                lines += ["", f"[{prefix}{kind}]"]
                lines += (line for names in sorted(facts) for line in _lines(names, facts[names]))
        # This table is last, so that a file which was cut off lacks it.
        lines += ["", "[approval]", f"by = {toml_text(self.by)}", f"version = {_VERSION}", ""]
        return "\n".join(lines).encode(errors="replace")


def baseline_path(document: Document) -> Path | None:
    """Where a model's baseline is, or would be. None if the model has no file."""
    if not document.sources:
        return None
    if entry := noted_entry(document):
        return settings_folder(document) / entry.file
    model = document.sources[0].path
    return model.with_name(model.name + _SUFFIX)


def is_approved(document: Document) -> bool:
    """Whether a model has a baseline, or its settings say that it had one."""
    path = baseline_path(document)
    return path is not None and (is_file(path) or noted_entry(document) is not None)


def noted_entry(document: Document) -> BaselineEntry | None:
    """The `[[baseline]]` entry that lists the model's file, or else the only one whose files are gone.

    So a model keeps its baseline when its file is renamed, or another of its files is named first.
    """
    if not (document.sources and (entries := document.settings.baseline)):
        return None
    folder, own = settings_folder(document), real_path(document.sources[0].path)
    files = {entry: [real_path(folder / each) for each in entry.of] for entry in entries}
    if listing := [entry for entry in entries if own in files[entry]]:
        return min(listing, key=lambda entry: files[entry].index(own))
    in_use = {entry.file for entry in entries if any(map(is_file, files[entry][:1]))}
    orphans = {entry.file: entry for entry in entries if entry.file not in in_use}
    return next(iter(orphans.values())) if len(orphans) == 1 else None


def settings_folder(document: Document) -> Path:
    return (document.settings_file or document.sources[0].path).parent


def read_baseline(path: Path) -> Baseline:
    try:
        text = read_source(path, NoticeLog()).text
    except InputError as error:
        raise InputError(
            f"the baseline cannot be read: {error.message}", error.location, hint=_REMEDY
        ) from None
    try:
        tables = tomllib.loads(text)
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        line = re.search(r"at line (\d+)", str(error))
        raise _damaged(str(error), path, int(line[1]) if line else None) from None
    approval = tables.pop("approval", None)
    if not isinstance(approval, dict) or not isinstance(approval.get("version"), int):
        raise _damaged(
            "it is cut off, or lacks the number of its version under [approval]", path, None
        )
    if approval["version"] != _VERSION:
        message = (
            f"the baseline has version {approval['version']}, and this asilkit reads {_VERSION}"
        )
        raise InputError(message, Location(str(path)), hint="Install a later asilkit.")
    further = tables.pop(_IN, {})
    if not isinstance(further, dict) or not all(
        isinstance(each, dict) for each in further.values()
    ):
        raise _damaged(f"[{_IN}] must hold the tables of variants", path, _line_of(text, _IN))
    of_variants = {name: _summary(each, path, text) for name, each in further.items()}
    return Baseline(_summary(tables, path, text), str(approval.get("by", "")), of_variants)


def _summary(tables: dict[str, Any], path: Path, text: str) -> Summary:
    summary = Summary()
    for kind, facts in tables.items():
        if kind not in KINDS or not isinstance(facts, dict):
            raise _damaged(f"there is no kind of fact '{kind}'", path, _line_of(text, kind))
        for key, value in facts.items():
            try:
                summary.facts[kind].update([_fact(kind, key, value)])
            except (ValueError, LookupError, TypeError, csv.Error):
                raise _damaged(
                    f"'{key}' under [{kind}] is not valid", path, _line_of(text, kind, key)
                ) from None
    return summary


def toml_text(text: str) -> str:
    return json.dumps(text, ensure_ascii=False).replace("\x7f", "\\u007f")


def _lines(names: Names, value: Value) -> Iterator[str]:
    quoted = (
        '"' + each.replace('"', '""') + '"' if _NEEDS_QUOTES.search(each) else each
        for each in names
    )
    key = toml_text(", ".join(quoted))
    if isinstance(value, str):
        yield f"{key} = {toml_text(value)}"
    else:
        yield from (f"{key} = [", *(f"  {toml_text(each)}," for each in sorted(value)), "]")


def _fact(kind: str, key: str, written: Any) -> tuple[Names, Value]:
    """Parse one fact of a baseline.

    Whatever a comparison will do with the fact is tried here, where a failure has its line.
    """
    names = tuple(next(csv.reader([key], skipinitialspace=True, strict=True), ()))
    KINDS[kind].words.format(*names)
    if rank := KINDS[kind].rank:
        rank(written + "")
    if isinstance(written, str):
        return names, written
    if not isinstance(written, list) or not all(isinstance(each, str) for each in written):
        raise TypeError(written)
    members = frozenset(written)
    for each in labelled(members, "level") if kind == "evidence" else ():
        level_rank(each)
    return names, members


def _line_of(text: str, kind: str, key: str | None = None) -> int | None:
    at = text.find(f"{kind}]")
    if key is not None and at >= 0:
        at = text.find(f"{toml_text(key)} =", at)
    return text.count("\n", 0, at) + 1 if at >= 0 else None


def _damaged(cause: str, path: Path, line: int | None) -> InputError:
    return InputError(f"the baseline is damaged: {cause}", Location(str(path), line), hint=_REMEDY)
