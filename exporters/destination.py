"""Which file and format a save goes to, and which files it must leave alone."""

from pathlib import Path

from ..documents.document import Document
from ..documents.plugins import load_plugin, plugin_names
from ..documents.variants import needs_one_variant
from ..files.atomic import real_path
from ..files.source import StrPath
from ..metamodel.diagnostics import InputError, Location
from .exporter import Exporter, Purpose


def destination(
    document: Document, path: StrPath | None, to: str | None, purpose: Purpose = "levels"
) -> tuple[Path, str]:
    """The file and format that `save` would write, or an error if it must not."""
    own = {} if document.variant else own_files(document)
    if path is not None and document.members:
        raise InputError(
            "several models cannot be written to one file",
            hint="Write each one's levels back with --write, or in Python with `save` and no path.",
        )
    if path is None and document.variant:
        raise InputError(
            "one variant cannot be written back, since the others share its levels",
            hint="Leave out --variant, or write the variant to a file of its own with -o.",
        )
    if path is not None:
        target = Path(path)
        name = to or _format_of(target, purpose)
    elif not own:
        raise InputError("the document was not read from a file, so it needs a path to go to")
    else:
        side = document.levels_file
        name = to or (side.format if side and purpose == "levels" else document.format)
        target = own.get(name, own[document.format])
        if not to and name not in plugin_names("exporter"):
            raise InputError(
                f"a {name} has no place for results",
                Location(str(target)),
                hint="Write them to a model file, as with -o FILE.xmi.",
            )
    exporter: Exporter = load_plugin("exporter", name)
    if document.model.variants and not (document.variant or _holds_variants(exporter)):
        raise needs_one_variant(
            f"{exporter.title or name} has no place for variants", document.variants
        )
    if name not in own or not same_file(target, own[name]):
        refuse_input(document, target)
    elif name != document.format:
        _refuse_link_to_input(document, target, own[name])
    return target, name


def _holds_variants(exporter: Exporter) -> bool:
    return "SafetyModel.variants" in (exporter.holds or ())


def own_files(document: Document) -> dict[str, Path]:
    """The model's file and its side file, if it has them, by format."""
    if not document.sources:
        return {}
    model, side = document.sources[0].path, document.levels_file
    return {document.format: model} | ({side.format: side.path(model)} if side else {})


def refuse_input(document: Document, path: Path) -> None:
    """Keep an output from taking the place of a file that the document was read from."""
    if any(same_file(path, source.path) for source in document.sources):
        raise InputError(
            "this is an input file, and writing something else in its place would destroy it",
            Location(str(path)),
            hint="Choose another file. To write answers back into a model, use --write alone, or in Python `save` with no path.",
        )


def _refuse_link_to_input(document: Document, target: Path, side_file: Path) -> None:
    entry = real_path(side_file.parent) / side_file.name
    for path in (each.path for each in document.sources):
        if same_file(path, target) and real_path(path.parent) / path.name != entry:
            raise InputError(
                f"this is a link to {path.name}, which writing the levels would destroy",
                Location(str(side_file)),
                hint="Delete the link.",
            )


def same_file(first: Path, second: Path) -> bool:
    try:
        return first.samefile(second)
    except OSError:
        return first.absolute() == second.absolute()


def _format_of(path: Path, purpose: Purpose) -> str:
    extension = path.suffix.lower()
    for name in plugin_names("exporter"):
        exporter: Exporter = load_plugin("exporter", name)
        if extension in exporter.extensions or exporter.shared_extensions.get(extension) == purpose:
            return name
    raise InputError(
        f"the extension '{path.suffix}' names no format",
        Location(str(path)),
        hint=f"Choose one with --to: {', '.join(plugin_names('exporter'))}.",
    )
