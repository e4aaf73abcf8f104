"""Open a model in whichever format it is."""

import os
from dataclasses import replace
from pathlib import Path

from ..metamodel.asil import parse_asil
from ..metamodel.diagnostics import InputError, Location, Notice, abridged
from ..metamodel.document import Document
from ..metamodel.instances import Architecture
from ..metamodel.plugins import load_plugin, plugin_names
from ..metamodel.safety import Asil, Component, Implementation, SafetyModel
from ..metamodel.settings import Settings
from .importer import Importer
from .settings import find_settings
from .table import is_table, parse_table, read_any
from .xml import XmlFile, parse_xml, read_xml, tag

StrPath = str | os.PathLike[str]

TABLE_FORMAT = "table"
"""The format of a document that was read from tables alone. Nothing writes it."""

_RESULTS_INDEX = "FaultTrees.xml"
_NEAR_MISSES = {
    "ModelInformation": "This is a Simulink export. Give the HiP-HOPS model beside it: the .hipx, or the .xml without '_xml'.",
    "EPackage": "This is a metamodel. Give a model.",
}


def load(
    path: StrPath,
    *more_paths: StrPath,
    config: StrPath | None = None,
    asil: Asil | str | None = None,
    levels_from: StrPath | None = None,
    hiphops_output: bool = False,
    supply_faults: bool = False,
) -> Document:
    """Read a model. Its format is recognised from the content.

    `more_paths` are the other files of a model that spans several. One of the files, or the only
    one, may be a table of software versions. `config` replaces the `asilkit.toml` beside the model,
    `asil` is the level of top events that have none, and `supply_faults` is the EAST-ADL setting.
    `levels_from` is a file whose allocated ASILs replace the model's. A HiP-HOPS model, which has no
    place for them, takes those of the results that asilkit wrote beside it, or failing that, with
    `hiphops_output`, those in HiP-HOPS's own output folder.
    """
    warnings: list[Notice] = []
    sources = [
        read_any(_file_of(Path(each)), warnings) for each in dict.fromkeys((path, *more_paths))
    ]
    tables = [source for source in sources if is_table(source)]
    files = [parse_xml(source) for source in sources if source not in tables]
    main = (files[0].source if files else tables[0]).path
    settings, settings_files = find_settings(main, config, warnings)
    if asil is not None:
        settings = replace(settings, asil=parse_asil(asil))
    if supply_faults:
        settings = replace(settings, east_adl=replace(settings.east_adl, supply_faults=True))
    if settings.selection.table is not None and not tables:
        tables = [read_any(settings_files[0].path.parent / settings.selection.table, warnings)]

    document = _read(files, settings) if files else _without_architecture(main.stem)
    document.settings = settings
    document.sources += [*tables, *settings_files]
    document.warnings[:0] = warnings
    if tables or document.model.modules:
        from .modules import add_modules

        add_modules(document, [parse_table(each, settings.selection.sheet) for each in tables])
    if levels_from is not None:
        _take_levels(document, levels_from)
    elif document.format == "hiphops":
        _take_levels_from_beside(document, main, hiphops_output)
    return document


def results_beside(model: Path) -> Path:
    """Where the ASILs of a HiP-HOPS model are kept."""
    return model.with_name(f"{model.stem}-asilkit-results.xml")


def _read(files: list[XmlFile], settings: Settings) -> Document:
    first, *others = files
    name, importer = _recognise(first)
    for other in others:
        if not importer.reads_several_files:
            raise InputError(
                f"a model in the format '{name}' is one file, so this one cannot join it",
                Location(other.name),
            )
        if not importer.recognises(other.root):
            raise InputError(
                f"this file is not in the format '{name}', as {first.name} is", other.at(other.root)
            )
    document = importer.read(files, settings)
    document.format = name
    return document


def _without_architecture(name: str) -> Document:
    system = Component(name=name, implementations=[Implementation(name=name)])
    return Document(SafetyModel(name=name, system=system), format=TABLE_FORMAT)


def _take_levels_from_beside(document: Document, model: Path, hiphops_output: bool) -> None:
    places = [results_beside(model)]
    if hiphops_output:
        places.append(model.with_name(f"{model.stem}-FMEAOutput") / _RESULTS_INDEX)
    if found := next(filter(Path.is_file, places), None):
        try:
            _take_levels(document, found)
        except InputError as error:
            error.hint = f"This file is read for the stored ASILs of {model.name}. Restore it, or delete it and allocate again."
            raise


def _take_levels(document: Document, path: StrPath) -> None:
    """Give a model the allocated ASILs of another file, matching failure modes by name."""
    file = read_xml(_file_of(Path(path)), document.warnings)
    other = _recognise(file)[1].read([file], document.settings)
    rated = {
        name: mode
        for name, mode in Architecture(other.model).failure_modes.items()
        if mode.asil is not None
    }
    if not rated:
        document.warnings += [
            *other.warnings,
            Notice("this file holds no allocated ASILs", Location(file.name)),
        ]
    for name, mode in Architecture(document.model).failure_modes.items():
        twin = rated.pop(name, None)
        mode.asil, mode.asil_origin = (twin.asil, twin.asil_origin) if twin else (None, None)
    if rated:
        document.warnings.append(
            Notice(
                f"levels are ignored for failure modes that the model does not have: {abridged(list(rated))}",
                Location(file.name),
            )
        )
    document.model.asil_allocation = other.model.asil_allocation
    document.sources += other.sources


def _file_of(path: Path) -> Path:
    if not path.is_dir():
        return path
    if not (path / _RESULTS_INDEX).is_file():
        raise InputError(
            f"this is a folder, and it has no {_RESULTS_INDEX}",
            Location(str(path)),
            hint="Give a model file, or a folder of HiP-HOPS results.",
        )
    return path / _RESULTS_INDEX


def _recognise(file: XmlFile) -> tuple[str, Importer]:
    for name in plugin_names("importer"):
        importer: Importer = load_plugin("importer", name)
        if importer.recognises(file.root):
            return name, importer
    raise InputError(
        f"the root element <{tag(file.root)}> is of no format that asilkit reads",
        file.at(file.root),
        hint=_NEAR_MISSES.get(
            tag(file.root), f"The formats are {', '.join(plugin_names('importer'))}."
        ),
    )
