"""Save a document: back into its own file, or to another in any format."""

from dataclasses import dataclass, field
from pathlib import Path

from ..analysis.results import Analysis
from ..importers.loading import TABLE_FORMAT, StrPath, results_beside
from ..metamodel.diagnostics import InputError, Location, Notice, abridged, located
from ..metamodel.document import Document
from ..metamodel.plugins import load_plugin, plugin_names
from .atomic import write_atomically
from .exporter import Export, Exporter


@dataclass(frozen=True)
class Output:
    """A rendered file, with warnings of what its format cannot hold."""

    path: Path
    format: str
    warnings: list[Notice]
    data: bytes = field(repr=False)
    document: Document = field(repr=False)

    def write(self) -> None:
        document = self.document
        if document.sources and _same_file(self.path, document.sources[0].path):
            write_atomically(
                self.path, self.data, expected=document.last_written or document.sources[0].data
            )
            document.last_written = self.data
        else:
            write_atomically(self.path, self.data)


def save(
    document: Document,
    path: StrPath | None = None,
    *,
    to: str | None = None,
    analysis: Analysis | None = None,
    dry_run: bool = False,
) -> Output:
    """Write a document, atomically.

    With no `path` it goes back into its own file. The ASILs of a HiP-HOPS model go to a results file
    beside it instead, unless `to` is "hiphops". With no `to` the format follows the extension.
    A `dry_run` leaves the writing to the result's `write`.
    """
    target, name = destination(document, path, to)
    exporter: Exporter = load_plugin("exporter", name)
    export = Export(document, target, analysis)
    if name != document.format and document.left_behind:
        export.warn(
            f"only the error model is converted, and not: {', '.join(document.left_behind)}"
        )
    chosen = [module.name for module in document.model.modules if module.choice]
    if chosen and not exporter.holds_versions:
        export.warn(
            f"the format '{name}' has no place for chosen versions, and holds at most their failure modes and logic: {abridged(chosen)}"
        )
    with located(Location(str(target))):
        output = Output(target, name, export.warnings, exporter.render(export), document)
    if not dry_run:
        output.write()
    return output


def destination(
    document: Document, path: StrPath | None, to: str | None, xml_means: str = "hiphops-results"
) -> tuple[Path, str]:
    """The file and format that `save` would write, or an error if it must not."""
    if path is None:
        if not document.sources:
            raise InputError("the document was not read from a file, so it needs a path to go to")
        own = document.sources[0].path
        if document.format == TABLE_FORMAT:
            raise InputError(
                "a table has no place for answers",
                Location(str(own)),
                hint="Write them to a model file, as with -o FILE.xmi.",
            )
        if document.format == "hiphops" and to in (None, "hiphops-results"):
            return results_beside(own), "hiphops-results"
        target, name = own, to or document.format
    else:
        target = Path(path)
        name = to or _format_of(target, xml_means)
    load_plugin("exporter", name)
    own_file = {document.format: document.sources[0].path} if document.sources else {}
    if document.format == "hiphops" and own_file:
        own_file["hiphops-results"] = results_beside(own_file["hiphops"])
    if name not in own_file or not _same_file(target, own_file[name]):
        refuse_input(document, target)
    return target, name


def refuse_input(document: Document, path: Path) -> None:
    """Keep an output from taking the place of a file that the document was read from."""
    if any(_same_file(path, source.path) for source in document.sources):
        raise InputError(
            "this is an input file, and writing something else in its place would destroy it",
            Location(str(path)),
            hint="Choose another file. To write answers back into a model, use --write alone.",
        )


def _format_of(path: Path, xml_means: str) -> str:
    if path.suffix.lower() == ".xml":
        return xml_means
    for name in plugin_names("exporter"):
        if path.suffix.lower() in load_plugin("exporter", name).extensions:
            return name
    raise InputError(
        f"the extension '{path.suffix}' names no format",
        Location(str(path)),
        hint=f"Choose one with --to: {', '.join(plugin_names('exporter'))}.",
    )


def _same_file(first: Path, second: Path) -> bool:
    try:
        return first.samefile(second)
    except OSError:
        return first.absolute() == second.absolute()
