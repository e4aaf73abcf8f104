"""Importers, exporters and solvers by name, from the entry points of installed packages."""

import functools
from importlib import metadata
from typing import Any, Literal

from ..metamodel.diagnostics import InputError, suggestion

PluginKind = Literal["importer", "exporter", "solver", "selector", "architecture", "annotator"]


def plugin_names(kind: PluginKind) -> list[str]:
    """The names on offer, asilkit's own first."""
    return list(_entry_points(kind))


def load_plugin(kind: PluginKind, name: str) -> Any:
    entry_points = _entry_points(kind)
    if name not in entry_points:
        noun = "solver" if kind == "selector" else kind
        raise InputError(f"there is no {noun} '{name}'", hint=suggestion(name, entry_points))
    try:
        return entry_points[name].load()
    except (ImportError, AttributeError) as error:
        raise InputError(
            f"the {kind} '{name}' cannot be loaded: {error}",
            hint=f"Repair or uninstall the package that provides {entry_points[name].value}.",
        ) from error


@functools.cache
def _installed() -> Any:
    """One look at the installed packages for all kinds, since it reads a file of each."""
    return metadata.entry_points()


@functools.cache
def _entry_points(kind: PluginKind) -> dict[str, metadata.EntryPoint]:
    found = _installed().select(group=f"asilkit.{kind}s")
    by_name: dict[str, metadata.EntryPoint] = {}
    for entry_point in sorted(found, key=lambda each: not each.value.startswith("asilkit.")):
        by_name.setdefault(entry_point.name, entry_point)
    return by_name
